#include "src/model/table_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"
#include "src/base/random.hpp"

namespace bdd {
namespace {

// Deals a row's arcs into buckets by cost, after which little is left to compare.
class RowSorter {
 public:
  void sort(TableRows& rows, std::uint32_t site) {
    const std::size_t size = rows.starts[site + 1] - rows.starts[site];
    if (size == 0) return;
    std::uint32_t* suppliers = &rows.suppliers[rows.starts[site]];
    double* costs = &rows.costs[rows.starts[site]];
    const bool crowded = deal(suppliers, costs, size) > kMostInserted;
    // Ties are shuffled, or every site would want the same few suppliers first.
    const auto before = [salt = std::uint64_t{site} << 32](const Entry& a, const Entry& b) {
      return a.cost != b.cost ? a.cost < b.cost
                              : scramble(salt | a.supplier) < scramble(salt | b.supplier);
    };
    for (std::size_t bucket = 0, start = 0; crowded && start < size; start = ends_[bucket++]) {
      if (ends_[bucket] - start > kMostInserted)
        std::sort(&dealt_[start], dealt_.data() + ends_[bucket], before);
    }
    for (std::size_t k = 0; k < size; ++k) {
      const Entry entry = dealt_[k];
      std::size_t at = k;
      for (; at > 0 && before(entry, {costs[at - 1], suppliers[at - 1]}); --at) {
        costs[at] = costs[at - 1];
        suppliers[at] = suppliers[at - 1];
      }
      costs[at] = entry.cost + 0.0;  // Turns -0 into 0.
      suppliers[at] = entry.supplier;
    }
  }

 private:
  static constexpr std::size_t kMostInserted = 16;

  struct Entry {
    double cost;
    std::uint32_t supplier;
  };

  // Returns the size of the fullest bucket.
  std::size_t deal(const std::uint32_t* suppliers, const double* costs, std::size_t size) {
    // Two at a time, since each comparison waits for the last.
    double low = costs[size - 1], high = low;
    for (std::size_t k = 1; k < size; k += 2) {
      low = std::min(low, std::min(costs[k - 1], costs[k]));
      high = std::max(high, std::max(costs[k - 1], costs[k]));
    }
    const double spread = 2 * static_cast<double>(size) / (high - low),
                 scale = std::isfinite(spread) ? spread : 0;
    buckets_.resize(size);
    for (std::size_t k = 0; k < size; ++k)
      buckets_[k] = static_cast<std::int64_t>((costs[k] - low) * scale);
    ends_.assign(2 * size + 2, 0);
    for (const std::size_t bucket : buckets_) ++ends_[bucket + 1];
    std::size_t fullest = 0, sum = 0;
    for (std::size_t& end : ends_) {
      fullest = std::max(fullest, end);
      end = sum += end;
    }
    for (std::size_t& bucket : buckets_) bucket = ends_[bucket]++;
    dealt_.resize(size);
    for (std::size_t k = 0; k < size; ++k) dealt_[buckets_[k]] = {costs[k], suppliers[k]};
    return fullest;
  }

  std::vector<Entry> dealt_;
  std::vector<std::size_t> buckets_, ends_;
};

}  // namespace

TableRows::TableRows(std::vector<std::uint64_t> row_starts) : starts(std::move(row_starts)) {
  require_memory(12.0 * static_cast<double>(starts.back()),
                 fmt::format("a table of {} arcs", starts.back()));
  suppliers.reset(new std::uint32_t[starts.back()]);
  costs.reset(new double[starts.back()]);
  advise_huge_pages(suppliers.get(), sizeof(std::uint32_t) * starts.back());
  advise_huge_pages(costs.get(), sizeof(double) * starts.back());
}

void TableRows::sort(int threads) {
  parallel_chunks(starts.size() - 1, threads, [&](const Chunk& chunk) {
    RowSorter sorter;
    for (auto site = static_cast<std::uint32_t>(chunk.begin); site < chunk.end; ++site)
      sorter.sort(*this, site);
  });
}

std::shared_ptr<TableRows> TableRows::of(std::size_t demand_sites,
                                         std::vector<std::vector<Arc>> lists, int threads) {
  constexpr std::size_t kMostShares = 8;
  // Each share of the lists has a stretch of its own in every row.
  const std::size_t shares =
      std::min({kMostShares, lists.size(), static_cast<std::size_t>(thread_count(threads))});
  const auto for_each_list = [&](const auto& visit) {
    parallel_for(shares, threads, [&](std::size_t share, int) {
      for (std::size_t list = share; list < lists.size(); list += shares) visit(share, lists[list]);
    });
  };
  std::vector<std::vector<std::uint64_t>> next(shares, std::vector<std::uint64_t>(demand_sites, 0));
  for_each_list([&](std::size_t share, const std::vector<Arc>& list) {
    for (const Arc& arc : list) ++next[share][arc.demand];
  });
  std::vector<std::uint64_t> starts(demand_sites + 1, 0);
  for (std::size_t site = 0; site < demand_sites; ++site) {
    std::uint64_t& end = starts[site + 1] = starts[site];
    for (std::vector<std::uint64_t>& of_share : next) end += std::exchange(of_share[site], end);
  }
  auto rows = std::make_shared<TableRows>(std::move(starts));
  for_each_list([&](std::size_t share, std::vector<Arc>& list) {
    for (const Arc& arc : list) rows->set(next[share][arc.demand]++, arc.supplier, arc.cost);
    list = std::vector<Arc>();
  });
  rows->sort(threads);
  return rows;
}

std::uint64_t TableRows::drop_repeats() {
  std::uint64_t kept = 0, at = 0;
  for (std::size_t site = 0; site + 1 < starts.size(); ++site) {
    for (starts[site] = kept; at < starts[site + 1]; ++at) {
      if (kept > starts[site] && suppliers[at] == suppliers[kept - 1] &&
          costs[at] == costs[kept - 1])
        continue;
      suppliers[kept] = suppliers[at];
      costs[kept++] = costs[at];
    }
  }
  starts.back() = kept;
  return at - kept;
}

CostTable table_of(std::shared_ptr<const TableRows> rows, std::size_t suppliers, int threads) {
  const TableRows& r = *rows;
  return {r.starts.size() - 1, suppliers,       r.starts.data(), r.suppliers.get(),
          r.costs.get(),       std::move(rows), threads};
}

}  // namespace bdd
