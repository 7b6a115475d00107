#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "bdd/error.hpp"
#include "bdd/problem.hpp"
#include "src/base/parallel.hpp"
#include "src/model/numbers.hpp"
#include "src/model/table_rows.hpp"

namespace bdd {
namespace {

[[noreturn]] void refuse_arc(std::uint64_t site, std::uint64_t supplier, std::string_view cause) {
  throw InputError(fmt::format("the arc from demand site {} to supplier {} (counted from 0): {}",
                               site, supplier, cause));
}

void check_sizes(std::size_t demand_sites, std::size_t supply_sites) {
  if (std::max(demand_sites, supply_sites) > kMaxSites) {
    throw InputError(fmt::format("a cost table may have at most {} sites a side", kMaxSites));
  }
}

}  // namespace

CostTable::CostTable(std::size_t demand_sites, std::size_t supply_sites, std::vector<Arc> arcs)
    : demand_sites_(demand_sites), supply_sites_(supply_sites) {
  check_sizes(demand_sites, supply_sites);
  for (const Arc& arc : arcs) {
    if (arc.demand >= demand_sites) refuse_arc(arc.demand, arc.supplier, "no such demand site");
    if (const char* fault = arc.cost == kInfinity ? nullptr : amount_fault(arc.cost)) {
      refuse_arc(arc.demand, arc.supplier, fmt::format("the cost {} {}", arc.cost, fault));
    }
  }
  arcs.erase(std::remove_if(arcs.begin(), arcs.end(),
                            [](const Arc& arc) { return arc.cost == kInfinity; }),
             arcs.end());
  std::vector<std::vector<Arc>> lists;
  lists.push_back(std::move(arcs));
  // One thread: a constructor cannot know how many the caller may use.
  auto rows = TableRows::of(demand_sites, std::move(lists), 1);
  row_starts_ = rows->starts.data();
  suppliers_ = rows->suppliers.get();
  costs_ = rows->costs.get();
  owner_ = std::move(rows);
  check(1);
}

CostTable::CostTable(std::size_t demand_sites, std::size_t supply_sites,
                     const std::uint64_t* row_starts, const std::uint32_t* suppliers,
                     const double* costs, std::shared_ptr<const void> owner, int threads)
    : demand_sites_(demand_sites),
      supply_sites_(supply_sites),
      row_starts_(row_starts),
      suppliers_(suppliers),
      costs_(costs),
      owner_(std::move(owner)) {
  check_sizes(demand_sites, supply_sites);
  if (row_starts[0] != 0 || !std::is_sorted(row_starts, row_starts + demand_sites + 1)) {
    throw InputError("a cost table's row starts must begin at 0 and never fall");
  }
  check(threads);
}

void CostTable::check(int threads) const {
  std::vector<std::vector<std::uint32_t>> seen_by_thread(thread_count(threads));
  parallel_chunks(demand_sites_, threads, [&](const Chunk& chunk) {
    seen_by_thread[chunk.thread].resize(supply_sites_, 0);
    std::uint32_t* last_seen_in = seen_by_thread[chunk.thread].data();
    for (std::size_t site = chunk.begin; site < chunk.end; ++site) {
      const auto stamp = static_cast<std::uint32_t>(site + 1);
      double previous = 0;
      for (auto arc = row_starts_[site], end = row_starts_[site + 1]; arc < end; ++arc) {
        const std::uint32_t supplier = suppliers_[arc];
        const double cost = costs_[arc];
        if (supplier >= supply_sites_) refuse_arc(site, supplier, "no such supplier");
        if (std::exchange(last_seen_in[supplier], stamp) == stamp) {
          refuse_arc(site, supplier, "the pair is repeated");
        }
        if (!(cost >= previous && cost <= kLargestNumber)) {
          const char* fault = amount_fault(cost);
          refuse_arc(site, supplier,
                     fmt::format("the cost {} {}", cost, fault ? fault : "is out of order"));
        }
        previous = cost;
      }
    }
  });
}

}  // namespace bdd
