#include "src/report/geojson.hpp"

#include <initializer_list>
#include <utility>

#include "src/io/results/flow_totals.hpp"
#include "src/report/json_text.hpp"

namespace bdd::report {
namespace {

class Feature {
 public:
  explicit Feature(std::string& json) : json_(json) {}

  // A point, or a line through several. This comes first, and then the properties.
  void at(std::initializer_list<Place> places) {
    const bool is_line = places.size() > 1;
    json_ += is_line ? R"({"type":"Feature","geometry":{"type":"LineString","coordinates":[)"
                     : R"({"type":"Feature","geometry":{"type":"Point","coordinates":)";
    for (const Place& place : places) {
      json_ += &place == places.begin() ? "[" : ",[";
      append_number(json_, place.x);
      json_ += ',';
      append_number(json_, place.y);
      json_ += ']';
    }
    json_ += is_line ? R"(]},"properties":)" : R"(},"properties":)";
  }

  void number(std::string_view key, std::optional<double> value) {
    append_number(after(key), value);
  }
  void text(std::string_view key, std::string_view value) { append_string(after(key), value); }
  void count(std::string_view key, std::uint64_t value) { after(key) += std::to_string(value); }
  void null(std::string_view key) { number(key, std::nullopt); }

 private:
  std::string& after(std::string_view key) {
    json_ += std::exchange(separator_, ',');
    json_ += '"';
    return json_.append(key).append("\":");
  }

  std::string& json_;
  char separator_ = '{';
};

void write_features(const TextSink& sink, std::size_t count, int threads,
                    const std::function<void(std::size_t, Feature)>& describe) {
  const auto format = [&](std::size_t begin, std::size_t end, std::string& json) {
    for (std::size_t item = begin; item < end; ++item) {
      json += item == 0 ? "\n" : ",\n";
      describe(item, Feature(json));
      json += "}}";
    }
  };
  sink(R"({"type":"FeatureCollection","features":[)");
  format_in_order(count, threads, format, sink);
  sink("\n]}\n");
}

}  // namespace

void write_geojson(const TransportProblem& problem, const TransportResult& result, int threads,
                   const std::function<TextSink(const char*)>& open) {
  if (problem.geometry == Geometry::none) return;
  const Sites &demand = problem.demand, &supply = problem.supply;
  const auto place = [&](const Sites& sites, std::size_t site) {
    const auto [x, y] = sites.places.at(site);
    return Place{problem.geometry == Geometry::spherical && x > 180 ? x - 360 : x, y};
  };
  const FlowTotals totals(problem, result.flows);
  const auto if_planned = [&](double value) {
    return result.status == Status::infeasible ? std::nullopt : std::optional(value);
  };
  write_features(
      open("by_demand.geojson"), demand.size(), threads, [&](std::size_t site, Feature feature) {
        feature.at({place(demand, site)});
        feature.text("id", demand.id(site));
        site < demand.regions.size() ? feature.text("region", demand.regions[site])
                                     : feature.null("region");
        feature.number("demand", demand.amounts[site]);
        feature.number("served", if_planned(totals.served(site)));
        feature.number("unmet", entry(result.unmet_by_site, site));
        feature.number("mean_cost", totals.mean_cost(site));
        feature.number("price", entry(result.demand_prices, site));
        site < result.block_of_site.size() ? feature.count("block", result.block_of_site[site])
                                           : feature.null("block");
      });
  write_features(open("by_supply.geojson"), supply.size(), threads,
                 [&](std::size_t j, Feature feature) {
                   feature.at({place(supply, j)});
                   feature.text("id", supply.id(j));
                   feature.number("capacity", supply.amounts[j]);
                   feature.number("used", if_planned(totals.used(j)));
                   feature.number("price", entry(result.supplier_prices, j));
                   if (!problem.rules.extra.empty())
                     feature.number("added", entry(result.added, j));
                 });
  write_features(open("flows.geojson"), result.flows.size(), threads,
                 [&](std::size_t k, Feature feature) {
                   const Flow& flow = result.flows[k];
                   feature.at({place(demand, flow.demand), place(supply, flow.supplier)});
                   feature.text("demand_id", demand.id(flow.demand));
                   feature.text("supply_id", supply.id(flow.supplier));
                   feature.number("flow", flow.amount);
                   feature.number("cost", flow.cost);
                 });
}

}  // namespace bdd::report
