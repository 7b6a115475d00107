#include "src/report/map.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report_assets.hpp"
#include "src/io/geo/crs.hpp"
#include "src/io/json.hpp"
#include "src/model/outline.hpp"

namespace bdd::report {
namespace {

// Short numbers keep the page small; the result files have them in full.
template <class Value>
std::string numbers(std::size_t count, int digits, const Value& value_of) {
  std::string list;
  for (std::size_t k = 0; k < count; ++k) {
    const std::optional<double> value = value_of(k);
    list += value && std::isfinite(*value) ? fmt::format("{:.{}g},", *value, digits) : "null,";
  }
  return "[" + list.substr(0, list.size() - 1) + "]";
}

template <class T>
std::string numbers(const std::vector<T>& values, int digits) {
  return numbers(values.size(), digits,
                 [&](std::size_t k) { return static_cast<double>(values[k]); });
}

// With no '<' left, no id can end the script that holds it.
std::string texts(const Json& json) {
  std::string safe;
  for (const char c : json.dump(-1, ' ', false, Json::error_handler_t::replace))
    safe += c == '<' ? "\\u003c" : std::string(1, c);
  return safe;
}

// Beside a cost table the demand may have outlines, though the problem has no places.
std::vector<Place> places_to_draw(const Sites& sites) {
  std::vector<Place> places = sites.places;
  for (std::size_t site = places.size(); site < sites.outlines.size(); ++site) {
    const Outline& outline = sites.outlines[site];
    if (outline.empty() || outline[0].empty()) return {};
    places.push_back(outline[0][0]);
  }
  return places;
}

std::string common_keys(const Sites& sites, const std::vector<Place>& places) {
  std::vector<std::string> labels(sites.size());
  for (std::size_t k = 0; k < labels.size(); ++k) labels[k] = label_of(sites, k);
  return fmt::format(R"("id":{},"x":{},"y":{},"amount":{})", texts(labels),
                     numbers(places.size(), 8, [&](std::size_t k) { return places[k].x; }),
                     numbers(places.size(), 8, [&](std::size_t k) { return places[k].y; }),
                     numbers(sites.amounts, 6));
}

// By site, its rings, each as x, y, x, y and so on. No screen shows more detail than is kept.
std::string outlines_of(const Sites& sites, const std::vector<Place>& places) {
  const double tolerance = extent_of(places) / 20'000;
  std::vector<std::string> by_site;
  for (const Outline& outline : sites.outlines) {
    std::vector<std::string> rings;
    for (const Ring& ring : simplified(outline, tolerance)) {
      rings.push_back(numbers(2 * ring.size(), 8, [&](std::size_t k) {
        return k % 2 == 0 ? ring[k / 2].x : ring[k / 2].y;
      }));
    }
    by_site.push_back(fmt::format("[{}]", fmt::join(rings, ",")));
  }
  return fmt::format("[{}]", fmt::join(by_site, ","));
}

}  // namespace

std::string label_of(const Sites& sites, std::size_t site) {
  const bool named = !sites.names.empty() && !sites.names[site].empty();
  return named ? fmt::format("{} ({})", sites.names[site], sites.id(site)) : sites.id(site);
}

bool has_map(const TransportProblem& problem) { return !places_to_draw(problem.demand).empty(); }

std::string map_html(const TransportProblem& problem, const TransportResult& result,
                     const FlowTotals& totals, const std::string& unit) {
  const std::vector<Flow>& flows = result.flows;
  const std::vector<Place> areas = places_to_draw(problem.demand);
  const bool spherical = problem.geometry == Geometry::none
                             ? look_like_degrees(areas)
                             : problem.geometry == Geometry::spherical;
  std::vector<int> is_short(result.shortage ? problem.demand.size() : 0);
  for (std::size_t k = 0; result.shortage && k < result.shortage->groups.size(); ++k) {
    for (const std::uint32_t site : result.shortage->groups[k].demand_sites) is_short.at(site) = 1;
  }
  const std::string data = fmt::format(
      R"({{"spherical":{},"kilometres":{},"unit":{},"demand":{{{},"outlines":{},"travel":{},"unmet":{},"block":{},"short":{}}},)"
      R"("supply":{{{},"used":{},"price":{}}},"flows":{{"site":{},"supplier":{}}}}})",
      spherical, problem.kilometres, texts(unit), common_keys(problem.demand, areas),
      outlines_of(problem.demand, areas),
      numbers(problem.demand.size(), 3, [&](std::size_t k) { return totals.mean_cost(k); }),
      numbers(result.unmet_by_site, 6), numbers(result.block_of_site, 10), numbers(is_short, 1),
      common_keys(problem.supply, problem.supply.places),
      numbers(problem.supply.size(), 6, [&](std::size_t k) { return totals.used(k); }),
      numbers(result.supplier_prices, 3),
      numbers(flows.size(), 10, [&](std::size_t k) { return flows[k].demand; }),
      numbers(flows.size(), 10, [&](std::size_t k) { return flows[k].supplier; }));
  return fmt::format(
      "<div id=layers role=tablist></div><p id=about></p>\n"
      "<div id=frame><canvas id=map></canvas><div id=legend></div><div id=scale></div><div id=tip "
      "hidden></div>\n"
      "<div id=zoom><button id=closer aria-label=\"Zoom in\">+</button>"
      "<button id=further aria-label=\"Zoom out\">&minus;</button><button "
      "id=whole>All</button></div></div>\n"
      "<script id=data type=application/json>{}</script>\n<script>\n{}{}</script>\n",
      data, kLayersScript, kMapScript);
}

}  // namespace bdd::report
