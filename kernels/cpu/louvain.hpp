#pragma once

#include <vector>

#include "kernels/graph.hpp"

namespace bdd::cpu {

std::vector<int> find_communities(const Graph& graph, const LouvainSettings& settings, int threads);

}  // namespace bdd::cpu
