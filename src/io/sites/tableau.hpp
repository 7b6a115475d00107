#pragma once

#include "bdd/io.hpp"

namespace bdd {

// The textbook's grid of costs, with a supply column and a demand row, or the other way round.
TransportProblem read_tableau(const std::string& path, const TextFormat& format);

}  // namespace bdd
