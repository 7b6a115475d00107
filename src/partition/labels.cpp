#include "src/partition/labels.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "src/base/disjoint_sets.hpp"
#include "src/model/row_blocks.hpp"

namespace bdd {
namespace {

constexpr std::uint32_t kNone = ~std::uint32_t{0};

std::size_t label_limit(const Labels& labels) {
  return labels.empty() ? 0 : std::size_t{1} + *std::max_element(labels.begin(), labels.end());
}

}  // namespace

Labels LinkedLabels::marked() const {
  Labels all = labels;
  for (const std::uint32_t variable : linking) all[variable] = kShared;
  return all;
}

std::uint32_t renumber(Labels& labels) {
  std::vector<std::uint32_t> numbers(label_limit(labels), kNone);
  std::uint32_t count = 0;
  for (std::uint32_t& label : labels) {
    if (numbers[label] == kNone) numbers[label] = count++;
    label = numbers[label];
  }
  return count;
}

Incidence members_of(const Labels& labels) {
  Incidence block_of{static_cast<std::uint32_t>(label_limit(labels)),
                     std::vector<std::uint64_t>(labels.size() + 1), labels};
  std::iota(block_of.starts.begin(), block_of.starts.end(), 0);
  return block_of.transposed();
}

std::vector<bool> border_of(const Incidence& incidence, const Labels& labels) {
  RowBlocks rows(incidence.row_count);
  for (std::uint32_t group = 0; group < incidence.groups(); ++group) {
    if (labels[group] == kShared) continue;
    for (const std::uint32_t row : incidence.of(group)) rows.touch(row, labels[group]);
  }
  std::vector<bool> border(incidence.row_count);
  for (std::size_t row = 0; row < border.size(); ++row) border[row] = rows.on_border(row);
  return border;
}

double modularity(const Incidence& incidence, const Labels& labels, double resolution) {
  const std::vector<std::int64_t> degrees = incidence.degrees();
  const auto total =
      static_cast<double>(std::accumulate(degrees.begin(), degrees.end(), std::int64_t{0}));
  if (total == 0) return 0;
  const Incidence members = members_of(labels);
  std::vector<std::uint32_t> counted_for(incidence.row_count, kNone), count(incidence.row_count);
  double sum = 0;
  for (std::uint32_t block = 0; block < members.groups(); ++block) {
    std::int64_t inside = 0, degree = 0;
    for (const std::uint32_t group : members.of(block)) {
      degree += degrees[group];
      for (const std::uint32_t row : incidence.of(group)) {
        if (std::exchange(counted_for[row], block) != block) count[row] = 0;
        inside += 2 * std::int64_t{count[row]++};
      }
    }
    const double part = static_cast<double>(degree) / total;
    sum += static_cast<double>(inside) / total - resolution * part * part;
  }
  return sum;
}

Labels connected_parts(const Incidence& incidence, const Labels& labels) {
  DisjointSets parts(labels.size());
  std::vector<std::uint32_t> last_group(incidence.row_count, kNone);
  for (const std::uint32_t group : members_of(labels).rows) {
    for (const std::uint32_t row : incidence.of(group)) {
      const std::uint32_t other = std::exchange(last_group[row], group);
      if (other != kNone && labels[other] == labels[group]) parts.unite(group, other);
    }
  }
  Labels split(labels.size());
  for (std::uint32_t group = 0; group < split.size(); ++group) split[group] = parts.find(group);
  renumber(split);
  return split;
}

}  // namespace bdd
