// Our reading of the method of Khaniyev, Elhedhli and Erenay, from its description in Zheng et al.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "bdd/error.hpp"
#include "src/partition/group_graph.hpp"
#include "src/partition/methods.hpp"

namespace bdd {
namespace {

constexpr int kMaxKkeEntries = 50'000'000;
constexpr int kMaxDetections = 3;

// Its groups are the variables, and then one for each row. Its rows are the shared rows, and then
// one for each of the given groups. Rows that are set aside touch nothing.
Incidence variables_and_rows(const Incidence& incidence, const std::vector<bool>& set_aside) {
  Incidence all;
  all.row_count = incidence.row_count + incidence.groups();
  for (std::uint32_t group = 0; group < incidence.groups(); ++group) {
    for (const std::uint32_t row : incidence.of(group)) {
      if (!set_aside[row]) all.rows.push_back(row);
      all.rows.push_back(incidence.row_count + group);
      all.end_group();
    }
  }
  for (std::uint32_t row = 0; row < all.row_count; ++row) {
    all.rows.push_back(row);
    all.end_group();
  }
  return all;
}

// Sets aside the rows that have over a third of their groups outside their main block.
bool set_aside_linking_rows(const Incidence& groups_of_row, const Labels& labels,
                            std::vector<bool>& set_aside) {
  bool any = false;
  for (std::uint32_t row = 0; row < groups_of_row.groups(); ++row) {
    std::map<std::uint32_t, std::size_t> counts;
    std::size_t most = 0;
    for (const std::uint32_t group : groups_of_row.of(row))
      most = std::max(most, ++counts[labels[group]]);
    if (set_aside[row] || 3 * most >= 2 * groups_of_row.of(row).size()) continue;
    set_aside[row] = any = true;
  }
  return any;
}

}  // namespace

Labels kke_partition(const Incidence& incidence, const LouvainSettings& settings,
                     const FindCommunities& find) {
  double entries = shared_pairs(incidence) + 2.0 * static_cast<double>(incidence.rows.size());
  for (std::uint32_t group = 0; group < incidence.groups(); ++group) {
    const auto variables = static_cast<double>(incidence.of(group).size());
    entries += variables * (variables + 1);
  }
  if (entries > kMaxKkeEntries) {
    throw InputError(
        fmt::format("--partition kke: the graph of {} variables has {:.0f} edges, and the limit is "
                    "{}; use community",
                    incidence.rows.size(), entries / 2, kMaxKkeEntries / 2));
  }
  const Incidence groups_of_row = incidence.transposed();
  std::vector<bool> set_aside(incidence.row_count, false);
  Labels labels(incidence.groups());
  for (int iteration = 0; iteration < kMaxDetections; ++iteration) {
    const Incidence all = variables_and_rows(incidence, set_aside);
    const std::vector<int> of_node =
        find(group_graph(all, each_alone(all.groups()), kMaxKkeEntries, settings.limits)
                 .value_or(Graph()),
             settings);
    // A group's variables stay together, in the community of its own row.
    std::copy(of_node.end() - incidence.groups(), of_node.end(), labels.begin());
    if (!set_aside_linking_rows(groups_of_row, labels, set_aside)) break;
  }
  return labels;
}

}  // namespace bdd
