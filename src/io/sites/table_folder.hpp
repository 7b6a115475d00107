// A folder with demand.csv, supply.csv, instance.json and, for stored arcs, costs.csv.
#pragma once

#include "bdd/io.hpp"

namespace bdd {

TransportProblem read_table_folder(const std::string& folder, const TextFormat& format,
                                   int threads);
void write_table_folder(const TransportProblem& problem, const std::string& folder);

}  // namespace bdd
