#include "src/report/map.hpp"

#include <fmt/format.h>

#include "report_assets.hpp"
#include "src/base/parallel_text.hpp"
#include "src/io/geo/crs.hpp"
#include "src/model/outline.hpp"
#include "src/report/json_text.hpp"

namespace bdd::report {
namespace {

// With no '<' left, no id can end the script that holds it.
void append_in_script(std::string& json, std::string_view text) {
  std::size_t at = json.size();
  append_string(json, text);
  while ((at = json.find('<', at)) != std::string::npos) json.replace(at, 1, "\\u003c");
}

// Writes the members of a JSON object that are lists.
class Lists {
 public:
  Lists(std::string& json, int threads) : json_(json), threads_(threads) {}

  // append(k, json) adds an entry.
  template <class Append>
  void add(const char* key, std::size_t count, const Append& append) {
    json_ += fmt::format(R"({}"{}":[)", json_.back() == '{' ? "" : ",", key);
    const auto format = [&](std::size_t begin, std::size_t end, std::string& json) {
      for (std::size_t k = begin; k < end; ++k) append(k, json += k == 0 ? "" : ",");
    };
    format_in_order(count, threads_, format, [&](std::string_view text) { json_ += text; });
    json_ += ']';
  }

  // Short numbers keep the page small; the result files have them in full.
  template <class Value>
  void numbers(const char* key, std::size_t count, int digits, const Value& value_of) {
    add(key, count,
        [&](std::size_t k, std::string& json) { append_rounded(json, value_of(k), digits); });
  }
  template <class Number>
  void numbers(const char* key, const std::vector<Number>& values, int digits) {
    numbers(key, values.size(), digits,
            [&](std::size_t k) { return static_cast<double>(values[k]); });
  }

 private:
  std::string& json_;
  int threads_;
};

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

void add_sites(Lists& lists, const Sites& sites, const std::vector<Place>& places) {
  lists.add("id", sites.size(),
            [&](std::size_t k, std::string& json) { append_in_script(json, label_of(sites, k)); });
  lists.numbers("x", places.size(), 8, [&](std::size_t k) { return places[k].x; });
  lists.numbers("y", places.size(), 8, [&](std::size_t k) { return places[k].y; });
  lists.numbers("amount", sites.amounts, 6);
}

// By site, its rings, each as x, y, x, y and so on. No screen shows more detail than is kept.
void add_outlines(Lists& lists, const Sites& sites, const std::vector<Place>& places) {
  const double tolerance = extent_of(places) / 20'000;
  lists.add("outlines", sites.outlines.size(), [&](std::size_t site, std::string& json) {
    json += '[';
    for (const Ring& ring : simplified(sites.outlines[site], tolerance)) {
      json += json.back() == '[' ? "[" : ",[";
      for (const Place& corner : ring) {
        for (const double value : {corner.x, corner.y})
          append_rounded(json += json.back() == '[' ? "" : ",", value, 8);
      }
      json += ']';
    }
    json += ']';
  });
}

}  // namespace

std::string label_of(const Sites& sites, std::size_t site) {
  const bool named = !sites.names.empty() && !sites.names[site].empty();
  return named ? fmt::format("{} ({})", sites.names[site], sites.id(site)) : sites.id(site);
}

bool has_map(const TransportProblem& problem) { return !places_to_draw(problem.demand).empty(); }

std::string map_html(const TransportProblem& problem, const TransportResult& result,
                     const FlowTotals& totals, const std::string& unit, int threads) {
  const std::vector<Flow>& flows = result.flows;
  const std::vector<Place> areas = places_to_draw(problem.demand);
  const bool spherical = problem.geometry == Geometry::none
                             ? look_like_degrees(areas)
                             : problem.geometry == Geometry::spherical;
  std::vector<int> is_short(result.shortage ? problem.demand.size() : 0);
  for (std::size_t k = 0; result.shortage && k < result.shortage->groups.size(); ++k) {
    for (const std::uint32_t site : result.shortage->groups[k].demand_sites) is_short.at(site) = 1;
  }
  std::string html =
      "<div id=layers role=tablist></div><p id=about></p>\n"
      "<div id=frame><canvas id=map></canvas><div id=legend></div><div id=scale></div><div id=tip "
      "hidden></div>\n"
      "<div id=zoom><button id=closer aria-label=\"Zoom in\">+</button>"
      "<button id=further aria-label=\"Zoom out\">&minus;</button><button "
      "id=whole>All</button></div></div>\n"
      "<script id=data type=application/json>";
  html += fmt::format(R"({{"spherical":{},"kilometres":{},"unit":)", spherical, problem.kilometres);
  append_in_script(html, unit);
  Lists lists(html, threads);
  html += R"(,"demand":{)";
  add_sites(lists, problem.demand, areas);
  add_outlines(lists, problem.demand, areas);
  lists.numbers("travel", problem.demand.size(), 3,
                [&](std::size_t k) { return totals.mean_cost(k); });
  lists.numbers("unmet", result.unmet_by_site, 6);
  lists.numbers("block", result.block_of_site, 10);
  lists.numbers("short", is_short, 1);
  html += R"(},"supply":{)";
  add_sites(lists, problem.supply, problem.supply.places);
  lists.numbers("used", problem.supply.size(), 6, [&](std::size_t k) { return totals.used(k); });
  lists.numbers("price", result.supplier_prices, 3);
  lists.numbers("added", result.added, 6);
  lists.numbers(
      "unfilled",
      result.shortage ? result.shortage->unfilled_suppliers : std::vector<std::uint32_t>(), 10);
  html += R"(},"flows":{)";
  lists.numbers("site", flows.size(), 10, [&](std::size_t k) { return flows[k].demand; });
  lists.numbers("supplier", flows.size(), 10, [&](std::size_t k) { return flows[k].supplier; });
  html += fmt::format("}}}}</script>\n<script>\n{}{}</script>\n", kLayersScript, kMapScript);
  return html;
}

}  // namespace bdd::report
