#include "src/io/sites/totals_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/base/text.hpp"
#include "src/io/messages.hpp"

namespace bdd {
namespace {

// "Total Health Care" is a clinic, so a label like it counts only beside the right sum.
bool may_be_totals_label(std::string_view text) {
  if (text.empty() || (text.back() >= '0' && text.back() <= '9' && text.front() <= '9'))
    return false;
  const std::string label = lower_case(text);
  for (const char* word :
       {"sum", "summe", "all", "gesamt", "insgesamt", "totaal", "yhteens\u00e4"}) {
    if (label == word) return true;
  }
  return label.find("total") != std::string::npos || label.rfind("all ", 0) == 0;
}

bool is_sum(double amount, double sum) { return sum > 0 && std::abs(amount - sum) <= 1e-6 * sum; }

}  // namespace

bool is_totals_label(std::string_view text) {
  const std::string label = lower_case(text.substr(0, text.find_last_not_of(": ") + 1));
  const std::string last_word = label.substr(label.find_last_of(" _-") + 1);
  return last_word == "total" || last_word == "totals" || last_word == "subtotal";
}

void TotalsRows::see(std::size_t site, std::string_view text) {
  if (may_be_totals_label(text) && (labelled_.empty() || labelled_.back().first != site))
    labelled_.emplace_back(site, text);
}

void TotalsRows::settle(SiteTable& table, const std::vector<std::uint64_t>& lines,
                        const TextFormat& format) const {
  constexpr std::size_t kFewestOthers = 5, kMostWarnings = 3;
  const std::vector<double>& amounts = table.sites.amounts;
  std::vector<bool> is_total(amounts.size(), false);
  std::size_t warnings = 0;
  const auto say = [&](std::size_t site, const std::string& label, const char* what) {
    if (++warnings <= kMostWarnings)
      warn(format, fmt::format("{}:{}: '{}' {}", table.path, lines[site], label, what));
  };
  const double whole = std::accumulate(amounts.begin(), amounts.end(), 0.0);
  double unlabelled = whole;
  for (const auto& [site, label] : labelled_)
    unlabelled -= is_totals_label(label) ? amounts[site] : 0;
  std::size_t run_start = 0;  // Of the rows that a subtotal would cover.
  for (const auto& [site, label] : labelled_) {
    const bool plain = is_totals_label(label);
    if (plain) {
      const double run = std::accumulate(&amounts[run_start], &amounts[site], 0.0);
      is_total[site] = is_sum(amounts[site], run) || is_sum(amounts[site], unlabelled);
      run_start = site + 1;
    } else {
      is_total[site] = amounts.size() > 2 && is_sum(amounts[site], whole - amounts[site]);
    }
    if (is_total[site] || plain)
      say(site, label,
          is_total[site] ? "is the total of other rows, and is left out"
                         : "is taken as a site, but may be a total");
  }
  if (warnings > kMostWarnings)
    warn(format,
         fmt::format("{}: {} more rows look like totals", table.path, warnings - kMostWarnings));
  if (warnings > 0) return table.leave_out(is_total);
  const auto largest = std::max_element(amounts.begin(), amounts.end());
  const auto filled =
      std::count_if(amounts.begin(), amounts.end(), [](double amount) { return amount > 0; });
  if (static_cast<std::size_t>(filled) > kFewestOthers && is_sum(*largest, whole - *largest)) {
    const std::size_t site = largest - amounts.begin();
    say(site, table.sites.ids[site], "is taken as a site, but has the total of all other rows");
  }
}

}  // namespace bdd
