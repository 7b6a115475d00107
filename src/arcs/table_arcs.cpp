// Arcs from a table whose rows are sorted by cost.
#include <algorithm>
#include <utility>

#include "src/arcs/arc_source.hpp"

namespace bdd {
namespace {

class TableLookup final : public CostLookup {
 public:
  explicit TableLookup(const ArcsView& arcs) : arcs_(arcs) {}

  std::optional<double> find(std::uint32_t site, std::uint32_t supplier) override {
    // Most sites have a few flows, near the front of their row. One with more gets an index.
    constexpr std::uint64_t kMaxScans = 32;
    if (std::exchange(site_, site) != site) lookups_ = 0;
    const std::uint64_t first = arcs_.table.row_starts[site];
    const std::uint64_t length = arcs_.table.row_starts[site + 1] - first;
    const std::uint32_t* row = arcs_.table.suppliers + first;
    if (++lookups_ == kMaxScans) {
      positions_.resize(arcs_.suppliers);
      for (std::uint32_t at = 0; at < length; ++at) positions_[row[at]] = at;
    }
    const std::uint64_t at =
        lookups_ < kMaxScans ? std::find(row, row + length, supplier) - row : positions_[supplier];
    if (at >= length || row[at] != supplier) return std::nullopt;
    const double cost = arcs_.table.costs[first + at];
    return cost <= arcs_.radius ? std::optional(cost) : std::nullopt;
  }

 private:
  const ArcsView& arcs_;
  std::uint32_t site_ = 0;
  std::uint64_t lookups_ = 0;             // At that site.
  std::vector<std::uint32_t> positions_;  // By supplier, in the last indexed row that held it.
};

// Each row is scanned once between resets.
class TableReach final : public ReachIndex {
 public:
  explicit TableReach(const ArcsView& arcs) : arcs_(arcs) {}

  void reset(const std::vector<std::int32_t>& keys) override {
    keys_ = keys;
    cursors_.assign(arcs_.table.row_starts, arcs_.table.row_starts + arcs_.demand_sites);
  }

  void lower(std::uint32_t supplier, std::int32_t key) override { keys_[supplier] = key; }

  std::optional<Found> find(std::uint32_t site, std::int32_t least_key) override {
    const ArcTableView& table = arcs_.table;
    const std::uint64_t end = table.row_starts[site + 1];
    std::uint64_t arc = cursors_[site];
    while (arc < end && keys_[table.suppliers[arc]] < least_key) ++arc;
    if (arc < end && table.costs[arc] > arcs_.radius) arc = end;
    cursors_[site] = arc;
    if (arc == end) return std::nullopt;
    return Found{table.suppliers[arc], table.costs[arc]};
  }

  void take(std::uint32_t site, std::int32_t least_key,
            const std::function<bool(const Found&)>& enough) override {
    for (auto found = find(site, least_key); found && !enough(*found);)
      found = find(site, least_key);
  }

 private:
  const ArcsView& arcs_;
  std::vector<std::int32_t> keys_;
  std::vector<std::uint64_t> cursors_;
};

class TableArcs final : public ArcSource {
 public:
  TableArcs(CostTable table, std::optional<double> radius)
      : ArcSource(table.demand_sites(), table.supply_sites(), radius), table_(std::move(table)) {
    view_.stored = true;
    view_.table = {table_.row_starts(), table_.suppliers(), table_.costs()};
  }

  std::unique_ptr<CostLookup> lookup_among_all() const override {
    return std::make_unique<TableLookup>(view_);
  }
  std::unique_ptr<ReachIndex> reach_index() const override {
    return std::make_unique<TableReach>(view_);
  }

  void pick_arcs(std::uint32_t site, const Pick& pick, std::vector<Arc>& row) const override {
    const Run run = within_radius(site);
    for (const std::size_t at : pick(run.count))
      row.push_back({site, run.suppliers[at], run.costs[at]});
  }

 private:
  Run within_radius(std::uint32_t site) const {
    const std::uint64_t first = table_.row_starts()[site];
    const double* costs = table_.costs() + first;
    const double* end =
        std::upper_bound(costs, table_.costs() + table_.row_starts()[site + 1], view_.radius);
    return {table_.suppliers() + first, costs, static_cast<std::size_t>(end - costs)};
  }

  void for_each_run(std::uint32_t site,
                    const std::function<void(const Run&)>& visit) const override {
    visit(within_radius(site));
  }

  CostTable table_;
};

}  // namespace

std::unique_ptr<ArcSource> table_arcs(CostTable table, std::optional<double> radius) {
  return std::make_unique<TableArcs>(std::move(table), radius);
}

}  // namespace bdd
