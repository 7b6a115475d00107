#include "src/arcs/arc_sampling.hpp"

#include <algorithm>
#include <numeric>

#include "src/arcs/arc_source.hpp"
#include "src/base/parallel.hpp"
#include "src/base/random.hpp"

namespace bdd {
namespace {

class RowDraw {
 public:
  RowDraw(const ArcsView& arcs, std::size_t stride) : arcs_(arcs), stride_(stride) {}

  std::vector<Arc>& of(std::uint32_t site) {
    row_.clear();
    if (arcs_.stored) {
      const std::uint64_t first = arcs_.table.row_starts[site];
      const double* costs = arcs_.table.costs;
      const double* end =
          std::upper_bound(costs + first, costs + arcs_.table.row_starts[site + 1], arcs_.radius);
      draw(site, end - costs - first, [&](std::size_t at) {
        row_.push_back({site, arcs_.table.suppliers[first + at], costs[first + at]});
      });
      return row_;
    }
    const Point& from = arcs_.tree.demand_points[site];
    leaves_.clear();
    for_each_leaf(arcs_, from, [&](std::uint32_t leaf) { leaves_.push_back(leaf); });
    draw(site, leaves_.size() * kFanOut, [&](std::size_t at) {
      const std::uint32_t entry = leaves_[at / kFanOut] * kFanOut + at % kFanOut;
      if (entry >= arcs_.suppliers) return;
      const double cost = arcs_.tree.cost(from, entry);
      if (cost <= arcs_.radius) row_.push_back({site, arcs_.tree.supplier_at[entry], cost});
    });
    return row_;
  }

 private:
  // Takes one place from each of the row's equal parts.
  template <class Take>
  void draw(std::uint32_t site, std::size_t length, const Take& take) const {
    Random random(length << 32 | site);
    const std::size_t parts = std::max(std::min(length, kMinSampledArcs), length / stride_);
    for (std::size_t part = 1, begin = 0; part <= parts; ++part) {
      const std::size_t end = part * length / parts;
      take(begin + random.below(end - begin));
      begin = end;
    }
  }

  const ArcsView& arcs_;
  std::size_t stride_;
  std::vector<std::uint32_t> leaves_;
  std::vector<Arc> row_;
};

}  // namespace

TableRows sample_arcs(const ArcsView& arcs, std::size_t stride, int threads) {
  const auto for_each_row = [&](const auto& use) {
    parallel_chunks(arcs.demand_sites, threads, [&](const Chunk& chunk) {
      RowDraw rows(arcs, stride);
      for (auto site = static_cast<std::uint32_t>(chunk.begin); site < chunk.end; ++site)
        use(site, rows.of(site));
    });
  };
  std::vector<std::uint64_t> starts(std::size_t{arcs.demand_sites} + 1, 0);
  for_each_row([&](std::uint32_t site, const auto& row) { starts[site + 1] = row.size(); });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  TableRows table(std::move(starts));
  for_each_row([&](std::uint32_t site, auto& row) { table.fill(site, row); });
  return table;
}

ArcsView view_of(const TableRows& part, ArcsView whole) {
  whole.stored = true;
  whole.table = {part.starts.data(), part.suppliers.data(), part.costs.data()};
  return whole;
}

}  // namespace bdd
