#include "src/transport/finish/working_basis.hpp"

#include <utility>

#include "src/base/memory.hpp"

namespace bdd::transport {

WorkingBasis::WorkingBasis(const PreparedProblem& prepared, const Iterate& start, double unmet_cost)
    : amounts_(prepared.amounts),
      simplex_(
          make_basis(cross_over(start, amounts_, unmet_cost,
                                prepared.tuning.finish.resting_lead * prepared.typical_cost, map_)),
          unmet_cost, prepared.typical_cost, prepared.threads, prepared.tuning.finish.simplex) {}

std::vector<double> WorkingBasis::supplier_prices() const {
  std::vector<double> prices;
  prices.reserve(map_.node_of_supplier.size());
  for (const Network::Node node : map_.node_of_supplier)
    prices.push_back(node == Network::kRoot ? kInfinity : simplex_.price_of(node));
  return prices;
}

double WorkingBasis::site_price(std::size_t row, const std::vector<double>& supplier_prices) const {
  const auto& [site, node, cost, rests] = map_.rows[row];
  if (!rests) return simplex_.price_of(node);
  return node == Network::kRoot ? unmet_cost() : cost + supplier_prices[map_.origin[node]];
}

void WorkingBasis::wake(std::size_t row) {
  auto& [site, node, cost, rests] = map_.rows[row];
  if (!std::exchange(rests, false)) return;
  const bool served = node != Network::kRoot;
  node = simplex_.add_sink(node, cost, amounts_.demand[site]);
  map_.origin.push_back(site);
  if (served) simplex_.add_arc({Network::kRoot, node}, 0);
}

bool WorkingBasis::add_if_improving(std::size_t row, std::uint32_t supplier, double cost) {
  wake(row);
  return simplex_.add_if_improving({map_.node_of_supplier[supplier], map_.rows[row].node}, cost);
}

std::vector<ExactFlow> WorkingBasis::flows() const {
  std::vector<ExactFlow> flows;
  reserve_in_huge_pages(flows, map_.rows.size() + map_.node_of_supplier.size());
  for (const auto& [site, node, cost, rests] : map_.rows) {
    if (rests && node != Network::kRoot)
      flows.push_back({site, map_.origin[node], cost, amounts_.demand[site]});
  }
  simplex_.for_each_flow([&](Network::Ends ends, double cost, Int128 units) {
    if (ends.tail != Network::kRoot && ends.head != Network::kRoot)
      flows.push_back({map_.origin[ends.head], map_.origin[ends.tail], cost, units});
  });
  return flows;
}

Int128 WorkingBasis::unmet() const {
  Int128 total = 0;
  for (const NodeMap::Row& row : map_.rows) {
    if (row.rests && row.node == Network::kRoot) total += amounts_.demand[row.site];
  }
  simplex_.for_each_flow([&](Network::Ends ends, double /*cost*/, Int128 units) {
    if (ends.tail == Network::kRoot) total += units;
  });
  return total;
}

}  // namespace bdd::transport
