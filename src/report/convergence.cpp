#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/report/html.hpp"

namespace bdd::report {
namespace {

constexpr double kLeft = 90, kRight = 980, kTop = 14, kBottom = 220;
constexpr std::size_t kMaxPoints = 400;

struct Series {
  const char *label, *style;
  std::optional<double> Progress::*value;
};

std::string verdict(const Summary& summary) {
  if (summary.status == Status::optimal)
    return "The result is optimal: it was checked against a bound that no plan can beat.";
  if (summary.gap) {
    return fmt::format(
        "The solver stopped early ({}). A better result may exist, but it would differ by at most "
        "{}.",
        to_string(summary.status), percent(*summary.gap, 1));
  }
  return fmt::format("The solver ended with the status '{}'.", to_string(summary.status));
}

// Each series' distance from the final value, on a scale of powers of ten.
std::string plot(const Summary& summary) {
  const std::vector<Progress>& history = summary.history;
  if (history.size() < 2) return "";
  const double last = summary.objective.value_or(summary.bound.value_or(0));
  constexpr int kDecades = 8;
  const auto height = [&](double decades) {
    return kTop + (kBottom - kTop) * std::clamp(decades / kDecades, 0.0, 1.0);
  };
  const auto across = [&](double seconds) {
    return kLeft + (kRight - kLeft) * seconds / history.back().seconds;
  };
  std::string svg = "<svg class=plot viewBox=\"0 0 1000 270\" role=img aria-label=Convergence>";
  int decade = 0;
  for (const char* label : {"100%", "1%", "0.01%", "0.0001%", "0"}) {
    svg += fmt::format(
        "<path class=grid d=\"M{0} {1}H{2}\"/><text x={3} y={4} text-anchor=end>{5}</text>", kLeft,
        height(decade), kRight, kLeft - 8, height(decade) + 4, label);
    decade += 2;
  }
  for (int tick = 0; tick <= 4; ++tick) {
    const double seconds = history.back().seconds * tick / 4;
    svg += fmt::format("<text x={:.0f} y={} text-anchor={}>{:.2g} s</text>", across(seconds),
                       kBottom + 20, tick == 4 ? "end" : "middle", seconds);
  }
  double legend = kLeft;
  for (const auto& [label, style, value] :
       {Series{"Bound", "bound", &Progress::bound}, Series{"Plan", "plan", &Progress::objective},
        Series{"Worst residual or gap", "error", &Progress::error}}) {
    std::string points;
    for (std::size_t k = 0; k < history.size(); ++k) {
      const std::optional<double> at = history[k].*value;
      if (!at || (k % (1 + history.size() / kMaxPoints) != 0 && k + 1 < history.size())) continue;
      const double distance =
          value == &Progress::error ? *at : std::abs(*at - last) / std::max(std::abs(last), 1.0);
      points +=
          fmt::format("{:.1f},{:.1f} ", across(history[k].seconds), height(-std::log10(distance)));
    }
    if (points.empty()) continue;
    svg += fmt::format("<g class={}><polyline points=\"{}\"/><text x={} y={}>&#9644; {}</text></g>",
                       style, points, legend, kBottom + 44, label);
    legend += 110;
  }
  return paragraph(
             "The plot shows how far the bound and the plan were from the final value as the "
             "solver ran.") +
         svg + "</svg>\n";
}

}  // namespace

std::string solver_section(const Summary& summary) {
  std::string body = paragraph(verdict(summary)) + plot(summary);
  if (summary.blocks > 0 && !summary.seconds.empty()) {
    body += paragraph(fmt::format(
        "Method {} on {}: {} blocks, {} border rows, {} rounds and {} pivots, in {:.2g} s.",
        summary.method, summary.device, summary.blocks, summary.border_rows, summary.rounds,
        summary.pivots, summary.seconds.back().second));
  }
  return section("How it was solved", body);
}

}  // namespace bdd::report
