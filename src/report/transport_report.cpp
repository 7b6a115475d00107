#include "src/report/transport_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "src/arcs/arc_source.hpp"
#include "src/base/id_index.hpp"
#include "src/report/html.hpp"
#include "src/report/map.hpp"

namespace bdd::report {
namespace {

constexpr std::size_t kListedSuppliers = 15;

// The positions of the positive ones.
std::vector<std::size_t> largest_first(const std::vector<double>& values, std::size_t most) {
  std::vector<std::size_t> order;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (values[k] > 0) order.push_back(k);
  }
  std::stable_sort(order.begin(), order.end(),
                   [&](auto a, auto b) { return values[a] > values[b]; });
  order.resize(std::min(order.size(), most));
  return order;
}

class Report {
 public:
  Report(const TransportProblem& problem, const TransportResult& result)
      : problem_(problem),
        result_(result),
        totals_(problem, result.flows),
        unit_(!problem.cost_unit.empty() ? problem.cost_unit
              : problem.geometry != Geometry::spherical || !costs_are_distances(problem) ? ""
              : problem.kilometres                                                       ? "km"
                                   : "miles") {}

  std::string html(int threads) const {
    const bool planned = result_.status != Status::infeasible;
    std::string body =
        planned ? headline() : paragraph("There is no plan, because " + result_.message);
    if (has_map(problem_)) {
      body += section("Map", map_html(problem_, result_, totals_, unit_, threads));
    }
    if (planned)
      body += added_capacity() + groups() + best_suppliers() + least_loads() + least_served();
    return page("Who is served, and from how far",
                warnings_section(result_) + body + solver_section(result_));
  }

 private:
  struct Area {
    double sites = 0, demand = 0, served = 0, unmet = 0, travel = 0;
  };

  // A table that `--store-arcs` made holds the distances themselves.
  static bool costs_are_distances(const TransportProblem& problem) {
    if (!problem.costs) return true;
    const auto by_place = place_arcs(problem, problem.radius);
    const auto distances = by_place->cost_lookup();
    const CostTable& table = *problem.costs;
    for (std::uint32_t site = 0; site < table.demand_sites(); ++site) {
      const std::uint64_t arc = table.row_starts()[site];
      if (arc < table.row_starts()[site + 1] &&
          distances->find(site, table.suppliers()[arc]) != table.costs()[arc])
        return false;
    }
    return true;
  }

  std::string with_unit(double cost) const {
    return readable(cost) + (unit_.empty() ? "" : " " + unit_);
  }
  std::string heading(const char* words) const {
    return unit_.empty() ? words : fmt::format("{} ({})", words, unit_);
  }

  double capacity_of(std::size_t j) const {
    return problem_.supply.amounts[j] + entry(result_.added, j).value_or(0);
  }

  void add_site(Area& area, std::size_t site) const {
    area.sites += 1;
    area.demand += problem_.demand.amounts[site];
    area.served += totals_.served(site);
    area.unmet += result_.unmet_by_site.at(site);
    area.travel += totals_.served(site) * totals_.mean_cost(site).value_or(0);
  }

  // The cost that this part of the served demand stays within.
  static double travel_quantile(std::vector<Flow> flows, double part, double served) {
    double wanted = part * served;
    auto first = flows.begin();
    for (auto last = flows.end(); last - first > 1;) {
      const auto middle = first + (last - first) / 2;
      std::nth_element(first, middle, last,
                       [](const Flow& a, const Flow& b) { return a.cost < b.cost; });
      const double below = std::accumulate(
          first, middle, 0.0, [](double sum, const Flow& flow) { return sum + flow.amount; });
      if (below < wanted) {
        wanted -= below;
        first = middle;
      } else {
        last = middle;
      }
    }
    return flows.empty() ? 0 : first->cost;
  }

  std::string headline() const {
    Area all;
    double short_sites = 0, full = 0;
    for (std::size_t site = 0; site < problem_.demand.size(); ++site) {
      add_site(all, site);
      short_sites += result_.unmet_by_site[site] > 0 ? 1 : 0;
    }
    for (std::size_t j = 0; j < problem_.supply.size(); ++j) {
      full += totals_.used(j) > 0 && totals_.used(j) >= capacity_of(j) * (1 - 1e-9) ? 1 : 0;
    }
    const auto suppliers = static_cast<double>(problem_.supply.size());
    std::string terms = fmt::format(
        "The plan assigns a demand of {} in {} areas to {} suppliers, with a capacity of {} in "
        "all.",
        readable(all.demand), readable(all.sites), readable(suppliers),
        readable(sum_of(problem_.supply.amounts)));
    if (problem_.radius)
      terms += fmt::format(" No trip may exceed {}.", with_unit(*problem_.radius));
    if (result_.unmet_cost)
      terms += fmt::format(" Leaving a unit unserved counts as a trip of {}.",
                           with_unit(*result_.unmet_cost));
    if (!result_.added.empty())
      terms += fmt::format(" It adds a capacity of {}.", readable(sum_of(result_.added)));
    terms += result_.status == Status::optimal
                 ? " No plan does better."
                 : " The solver stopped early, so a better plan may exist.";
    const double mean = all.served > 0 ? all.travel / all.served : 0;
    return paragraph(terms) +
           figures({{percent(all.served, all.demand), "of the demand is served"},
                    {readable(all.unmet),
                     short_sites > 0
                         ? fmt::format("units go unserved, in {} areas", readable(short_sites))
                         : "units go unserved"},
                    {with_unit(mean),
                     fmt::format("is the mean trip; 9 in 10 are within {}",
                                 with_unit(travel_quantile(result_.flows, 0.9, all.served)))},
                    {readable(full),
                     fmt::format("of the {} suppliers are full", readable(suppliers))}});
  }

  std::string added_capacity() const {
    if (result_.added.empty()) return "";
    const std::vector<std::size_t> order = largest_first(result_.added, 500);
    const char* title = "Where to add capacity";
    if (order.empty()) return section(title, paragraph("Nowhere: the plan adds no capacity."));
    std::vector<std::vector<std::string>> rows;
    for (const std::size_t j : order) {
      const SupplierTerms terms(problem_, j);
      rows.push_back({label_of(problem_.supply, j), readable(terms.capacity),
                      readable(result_.added[j]), readable(terms.extra),
                      readable(terms.extra_cost)});
    }
    const auto places = std::count_if(result_.added.begin(), result_.added.end(),
                                      [](double added) { return added > 0; });
    std::string text =
        fmt::format("The plan adds {} units at {} of the suppliers.",
                    readable(sum_of(result_.added)), readable(static_cast<double>(places)));
    if (const auto& budget = problem_.rules.extra_budget)
      text += fmt::format(" The budget is {}, and one more unit of it would save {}.",
                          readable(*budget), with_unit(result_.budget_price.value_or(0)));
    return section(title, paragraph(text) + table({"Supplier", "Capacity", "Added",
                                                   "Could be added", heading("A unit costs")},
                                                  rows));
  }

  std::string groups() const {
    if (problem_.rules.groups.empty()) return "";
    Names names;
    std::vector<Area> areas;
    for (std::size_t site = 0; site < problem_.demand.size(); ++site) {
      const std::size_t group = names.number(problem_.rules.groups[site]);
      if (group == areas.size()) areas.emplace_back();
      add_site(areas[group], site);
    }
    std::vector<std::vector<Flow>> flows(areas.size());
    for (const Flow& flow : result_.flows)
      flows[names.number(problem_.rules.groups[flow.demand])].push_back(flow);
    std::vector<double> binding(areas.size(), 0);
    for (std::size_t k = 0; k < result_.group_prices.size(); ++k)
      binding[names.number(problem_.rules.group_limits[k].group)] +=
          result_.group_prices[k] > 0 ? 1 : 0;
    std::vector<std::vector<std::string>> rows;
    for (std::size_t group = 0; group < areas.size(); ++group) {
      const Area& area = areas[group];
      const bool travels = area.served > 0;
      rows.push_back({names.list()[group].empty() ? "(none)" : names.list()[group],
                      readable(area.demand), percent(area.served, area.demand),
                      readable(area.unmet), travels ? readable(area.travel / area.served) : "",
                      travels ? readable(travel_quantile(flows[group], 0.9, area.served)) : "",
                      readable(binding[group])});
    }
    return section("By group",
                   paragraph("A limit binds if raising it would improve the plan. Where groups "
                             "tie, another plan as good may favour another group.") +
                       table({"Group", "Demand", "Served", "Unserved", heading("Mean trip"),
                              heading("9 in 10 within"), "Limits that bind"},
                             rows));
  }

  std::string least_loads() const {
    std::vector<double> costs = result_.supplier_prices;
    for (double& cost : costs) cost = -cost;
    std::vector<std::vector<std::string>> rows;
    for (const std::size_t j : largest_first(costs, kListedSuppliers))
      rows.push_back({label_of(problem_.supply, j), readable(SupplierTerms(problem_, j).least),
                      readable(costs[j])});
    if (rows.empty()) return "";
    return section("The least loads that cost most",
                   paragraph("These suppliers are filled by trips that could be shorter.") +
                       table({"Supplier", "Least load", heading("One unit less saves")}, rows));
  }

  std::string best_suppliers() const {
    const std::vector<double>& prices = result_.supplier_prices;
    const std::vector<std::size_t> order = largest_first(prices, kListedSuppliers);
    const char* title = "Where more capacity would help most";
    if (order.empty())
      return section(
          title,
          paragraph(
              "Nowhere: more capacity at any of these suppliers would not improve the plan."));
    const Sites& supply = problem_.supply;
    std::vector<std::vector<std::string>> rows;
    rows.reserve(order.size());
    for (const std::size_t j : order) {
      rows.push_back({label_of(supply, j), readable(capacity_of(j)), readable(totals_.used(j)),
                      readable(prices[j])});
    }
    const char* meaning =
        result_.status != Status::optimal ? "These are estimates, since the solver stopped early."
        : result_.unmet > 0 ? "Each saving is in total travel, with unserved demand counted at its "
                              "cost. It holds for a small increase."
                            : "Each saving is in total travel. It holds for a small increase.";
    return section(
        title, paragraph(meaning) +
                   table({"Supplier", "Capacity", "Used", heading("One more unit saves")}, rows));
  }

  std::string least_served() const {
    const bool by_region = !problem_.demand.regions.empty();
    Names regions;
    std::vector<Area> areas;
    for (std::size_t site = 0; site < problem_.demand.size(); ++site) {
      const std::size_t index = by_region ? regions.number(problem_.demand.regions[site]) : site;
      if (index == areas.size()) areas.emplace_back();
      add_site(areas[index], site);
    }
    const auto need = [](const Area& area) {
      return std::pair(area.unmet, area.served > 0 ? area.travel / area.served : 0);
    };
    std::vector<std::size_t> order(areas.size());
    std::iota(order.begin(), order.end(), 0);
    const auto listed = order.begin() + std::min<std::ptrdiff_t>(order.end() - order.begin(),
                                                                 by_region ? 3500 : 50);
    std::partial_sort(order.begin(), listed, order.end(), [&](std::size_t a, std::size_t b) {
      return std::pair(need(areas[a]), b) > std::pair(need(areas[b]), a);
    });
    order.erase(listed, order.end());
    std::vector<std::vector<std::string>> rows;
    rows.reserve(order.size());
    for (const std::size_t index : order) {
      const Area& area = areas[index];
      rows.push_back({by_region ? regions.list()[index] : label_of(problem_.demand, index),
                      readable(area.sites), readable(area.demand),
                      percent(area.served, area.demand), readable(area.unmet),
                      area.served > 0 ? readable(need(area).second) : ""});
    }
    return section(
        by_region ? "By region" : "The areas that are served worst",
        paragraph(
            "Those with the most unserved demand come first, then those with the longest trips.") +
            table({by_region ? "Region" : "Area", "Areas", "Demand", "Served", "Unserved",
                   heading("Mean trip")},
                  rows));
  }

  const TransportProblem& problem_;
  const TransportResult& result_;
  FlowTotals totals_;
  std::string unit_;
};

}  // namespace

std::string transport_page(const TransportProblem& problem, const TransportResult& result,
                           int threads) {
  return Report(problem, result).html(threads);
}

}  // namespace bdd::report
