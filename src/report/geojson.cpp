#include "bdd/report.hpp"
#include "src/io/json.hpp"
#include "src/io/results/flow_totals.hpp"
#include "src/model/fit.hpp"

namespace bdd {
namespace {

class Features {
 public:
  void add(const char* type, Json coordinates, Json properties) {
    const Json feature{{"type", "Feature"},
                       {"geometry", {{"type", type}, {"coordinates", std::move(coordinates)}}},
                       {"properties", std::move(properties)}};
    text_ += (text_.empty() ? "\n" : ",\n") +
             feature.dump(-1, ' ', false, Json::error_handler_t::replace);
  }
  std::string collection() const {
    return R"({"type":"FeatureCollection","features":[)" + text_ + "\n]}\n";
  }

 private:
  std::string text_;
};

template <class T>
Json entry(const std::vector<T>& values, std::size_t index) {
  return index < values.size() ? Json(values[index]) : Json();
}

}  // namespace

std::vector<ExtraFile> geojson_files(const TransportProblem& problem,
                                     const TransportResult& result) {
  require_fit(problem, result);
  if (problem.geometry == Geometry::none) return {};
  const auto place = [&](const Sites& sites, std::size_t site) {
    const auto [x, y] = sites.places.at(site);
    return Json::array({problem.geometry == Geometry::spherical && x > 180 ? x - 360 : x, y});
  };
  const FlowTotals totals(problem, result.flows);
  const auto if_planned = [&](double value) {
    return result.status == Status::infeasible ? Json() : Json(value);
  };
  Features demand, supply, flows;
  for (std::size_t site = 0; site < problem.demand.size(); ++site) {
    demand.add("Point", place(problem.demand, site),
               {{"id", problem.demand.id(site)},
                {"region", entry(problem.demand.regions, site)},
                {"demand", problem.demand.amounts[site]},
                {"served", if_planned(totals.served(site))},
                {"unmet", entry(result.unmet_by_site, site)},
                {"mean_cost", or_null(totals.mean_cost(site))},
                {"price", entry(result.demand_prices, site)},
                {"block", entry(result.block_of_site, site)}});
  }
  for (std::size_t j = 0; j < problem.supply.size(); ++j) {
    supply.add("Point", place(problem.supply, j),
               {{"id", problem.supply.id(j)},
                {"capacity", problem.supply.amounts[j]},
                {"used", if_planned(totals.used(j))},
                {"price", entry(result.supplier_prices, j)}});
  }
  for (const Flow& flow : result.flows) {
    flows.add(
        "LineString",
        Json::array({place(problem.demand, flow.demand), place(problem.supply, flow.supplier)}),
        {{"demand_id", problem.demand.id(flow.demand)},
         {"supply_id", problem.supply.id(flow.supplier)},
         {"flow", flow.amount},
         {"cost", flow.cost}});
  }
  return {{"by_demand.geojson", demand.collection()},
          {"by_supply.geojson", supply.collection()},
          {"flows.geojson", flows.collection()}};
}

}  // namespace bdd
