#pragma once

#include "src/io/sites/site_table.hpp"

namespace bdd {

// As "Total", "Grand Total" and "Bibb County total" are.
bool is_totals_label(std::string_view text);

// Rows that add others up, and are no sites.
class TotalsRows {
 public:
  // Gives it a text of the site's row.
  void see(std::size_t site, std::string_view text);

  // Leaves out those with such a label whose amount is the sum, and warns of them and of those with
  // just one of the two signs. `lines` are by site.
  void settle(SiteTable& table, const std::vector<std::uint64_t>& lines,
              const TextFormat& format) const;

 private:
  std::vector<std::pair<std::size_t, std::string>> labelled_;
};

}  // namespace bdd
