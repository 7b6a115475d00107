#include "src/report/html.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report_assets.hpp"

namespace bdd::report {

std::string escaped(std::string_view text) {
  std::string html;
  for (const char c : text) {
    html += c == '&'   ? "&amp;"
            : c == '<' ? "&lt;"
            : c == '>' ? "&gt;"
            : c == '"' ? "&quot;"
                       : std::string(1, c);
  }
  return html;
}

std::string readable(double number) {
  if (!(std::abs(number) >= 100 && std::abs(number) < 1e15))
    return fmt::format("{:.3g}", number + 0.0);
  std::string digits = fmt::format("{:.0f}", std::abs(number));
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return (number < 0 ? "-" : "") + digits;
}

// Never rounds a little to none, or nearly all to all.
std::string percent(double part, double whole) {
  const double share = whole > 0 ? 100 * part / whole : 0;
  if (share > 1e-7 && share < 0.05) return "under 0.1%";
  if (share >= 99.95 && share < 100 - 1e-7) return "over 99.9%";
  return fmt::format("{:.1f}%", share);
}

std::string figures(const std::vector<Figure>& all) {
  std::string html = "<div class=figures>";
  for (const auto& [value, meaning] : all)
    html += fmt::format("<div><b>{}</b>{}</div>", escaped(value), escaped(meaning));
  return html + "</div>\n";
}

std::string paragraph(std::string_view text) { return "<p>" + escaped(text) + "</p>\n"; }

std::string section(std::string_view title, const std::string& body) {
  return fmt::format("<section><h2>{}</h2>\n{}</section>\n", escaped(title), body);
}

std::string table(const std::vector<std::string>& header,
                  const std::vector<std::vector<std::string>>& rows) {
  const auto row = [](const std::vector<std::string>& cells, const char* tag) {
    std::string html = "<tr>";
    for (const std::string& cell : cells) html += fmt::format("<{0}>{1}</{0}>", tag, escaped(cell));
    return html + "</tr>\n";
  };
  std::string html = "<div class=scroll><table><thead>" + row(header, "th") + "</thead><tbody>";
  for (const auto& cells : rows) html += row(cells, "td");
  return html + "</tbody></table></div>\n";
}

std::string warnings_section(const Summary& summary) {
  std::string items;
  for (const std::string& warning : summary.warnings)
    items += "<li>" + escaped(warning) + "</li>\n";
  return items.empty()
             ? ""
             : "<aside class=warnings><h2>Check the data</h2>\n<ul>" + items + "</ul></aside>\n";
}

std::string page(std::string_view title, const std::string& body) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=en><head><meta charset=utf-8>\n"
      "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n"
      "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; img-src data:; "
      "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
      "<link rel=icon href=\"data:,\"><title>{0}</title>\n<style>\n{1}</style></head>\n"
      "<body><main><h1>{0}</h1>\n{2}<footer>Made by bdd-gpu " BDD_VERSION
      ". The files beside this page hold every number.</footer></main></body></html>\n",
      escaped(title), kReportStyle, body);
}

}  // namespace bdd::report
