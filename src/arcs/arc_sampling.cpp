#include "src/arcs/arc_sampling.hpp"

#include <algorithm>
#include <numeric>

#include "src/base/parallel.hpp"
#include "src/base/random.hpp"
#include "src/model/table_rows.hpp"

namespace bdd {
namespace {

// One position from each of the row's equal parts.
void draw_positions(std::uint32_t site, std::size_t length, std::size_t stride,
                    std::vector<std::size_t>& positions) {
  Random random(length << 32 | site);
  positions.resize(std::max(std::min(length, kMinSampledArcs), length / stride));
  for (std::size_t part = 0, begin = 0; part < positions.size(); ++part) {
    const std::size_t end = (part + 1) * length / positions.size();
    positions[part] = begin + random.below(end - begin);
    begin = end;
  }
}

}  // namespace

CostTable sample_arcs(const ArcSource& arcs, std::size_t stride, int threads) {
  const auto for_each_row = [&](const auto& use) {
    parallel_chunks(arcs.demand_sites(), threads, [&](const Chunk& chunk) {
      std::vector<std::size_t> positions;
      std::vector<Arc> row;
      auto site = static_cast<std::uint32_t>(chunk.begin);
      const ArcSource::Pick pick = [&](std::size_t length) -> const std::vector<std::size_t>& {
        draw_positions(site, length, stride, positions);
        return positions;
      };
      for (; site < chunk.end; ++site) {
        row.clear();
        arcs.pick_arcs(site, pick, row);
        use(site, row);
      }
    });
  };
  std::vector<std::uint64_t> starts(std::size_t{arcs.demand_sites()} + 1, 0);
  for_each_row([&](std::uint32_t site, const auto& row) { starts[site + 1] = row.size(); });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const auto rows = std::make_shared<TableRows>(std::move(starts));
  for_each_row([&](std::uint32_t site, auto& row) {
    for (std::size_t k = 0; k < row.size(); ++k)
      rows->set(rows->starts[site] + k, row[k].supplier, row[k].cost);
  });
  rows->sort(threads);
  return table_of(rows, arcs.suppliers(), threads);
}

}  // namespace bdd
