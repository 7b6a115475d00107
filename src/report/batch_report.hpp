#pragma once

#include <string>
#include <vector>

#include "bdd/result.hpp"
#include "src/io/results/batch_folder.hpp"

namespace bdd::report {

// Scenarios are ranked by their harm beside the base. With no base, the items keep their order.
std::string batch_html(std::vector<BatchRow> rows, const TransportResult* base);

}  // namespace bdd::report
