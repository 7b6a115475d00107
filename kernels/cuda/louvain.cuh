#pragma once

#include <vector>

#include "kernels/graph.hpp"

namespace bdd::cuda {

// On the current device.
std::vector<int> find_communities(const Graph& graph, const LouvainSettings& settings);

}  // namespace bdd::cuda
