#pragma once

#include "src/lp/rounds/packing.hpp"
#include "src/lp/rounds/working_set.hpp"
#include "src/ranks/message.hpp"

namespace bdd::lp {

// What the rounds know of each column and row. It is up to date on the rank in charge of the line.
struct LineState {
  // For a line that changes hands between `choose` and the restart.
  void put(const LineLists& lines, Message& message) {
    for_each_array(lines, [&](const auto& which, auto& all) { message.put_picked(all, which); });
  }
  void take(const LineLists& lines, Message& message) {
    for_each_array(lines, [&](const auto& which, auto& all) { message.take_back(which, all); });
  }

  Point point;
  Scaling scaling;
  WorkingSet working_set;
  Pricing pricing{std::vector<double>(point.values.size()),
                  std::vector<Pricing::Row>(point.prices.size())};

 private:
  template <class Visit>
  void for_each_array(const LineLists& lines, const Visit& visit) {
    visit(lines.columns, point.values);
    visit(lines.columns, pricing.reduced_costs);
    visit(lines.columns, scaling.columns.weights);
    working_set.for_each_array(true, [&](auto& all) { visit(lines.columns, all); });
    visit(lines.rows, point.prices);
    visit(lines.rows, pricing.rows);
    visit(lines.rows, scaling.rows.weights);
    working_set.for_each_array(false, [&](auto& all) { visit(lines.rows, all); });
  }
};

}  // namespace bdd::lp
