#include "src/lp/presolve/reductions.hpp"

#include <cmath>
#include <utility>

#include "src/base/memory.hpp"
#include "src/base/sum.hpp"
#include "src/lp/presolve/linked_matrix.hpp"

namespace bdd::lp {
namespace {

constexpr double kRounding = 1e-12;
constexpr auto kRow = LinkedMatrix::kRow, kColumn = LinkedMatrix::kColumn;

// A sum of terms, some of which may be infinite, that can leave one out again.
class Extreme {
 public:
  explicit Extreme(double infinity) : infinity_(infinity) {}

  void add(double term) {
    if (std::isinf(term)) {
      ++infinite_;
    } else {
      finite_ += term;
    }
  }
  double value() const { return infinite_ > 0 ? infinity_ : finite_; }
  double without(double term) const {
    if (!std::isinf(term)) return value() - term;
    return infinite_ > 1 ? infinity_ : finite_;
  }

 private:
  double infinity_, finite_ = 0;
  std::uint32_t infinite_ = 0;
};

struct Range {
  double least, most;
};

class Reducer {
 public:
  Reducer(const LinearProgram& model, const Tuning& tuning)
      : model_(model),
        tuning_(tuning),
        matrix_(model.matrix),
        cost_(model.cost),
        lower_(model.lower),
        upper_(model.upper),
        row_lower_(model.row_lower),
        row_upper_(model.row_upper),
        moved_terms_(model.matrix.rows, 0),
        states_{std::vector(model.matrix.rows, State::changed),
                std::vector(model.matrix.columns(), State::changed)} {}

  Reduced run(const Limits& limits) && {
    for (int pass = 0; pass < tuning_.presolve_passes && !limits.reached(); ++pass) {
      const std::size_t before = reductions_;
      for_each_changed(kRow, [&](std::uint32_t i) { reduce_row(i); });
      for_each_changed(kColumn, [&](std::uint32_t j) { reduce_column(j); });
      if (reductions_ == before) break;
    }
    if (is_worth_a_copy()) {
      collect();
    } else {
      reduced_.postsolve = {};
    }
    return std::move(reduced_);
  }

 private:
  enum class State : std::uint8_t { changed, settled, gone };
  using Side = LinkedMatrix::Side;
  using Term = Postsolve::Term;

  template <class Reduce>
  void for_each_changed(Side side, const Reduce& reduce) {
    for (std::uint32_t line = 0; line < states_[side].size(); ++line) {
      if (states_[side][line] != State::changed) continue;
      states_[side][line] = State::settled;
      reduce(line);
    }
  }
  void touch(Side side, std::uint32_t line) {
    if (states_[side][line] == State::settled) states_[side][line] = State::changed;
  }
  const Postsolve::Terms& load(Side side, std::uint32_t line) {
    terms_[side].clear();
    matrix_.for_each(side, line, [&](std::uint32_t other, double a) {
      terms_[side].push_back({other, a});
    });
    return terms_[side];
  }
  // Follows `load`.
  void remove(Side side, std::uint32_t line) {
    for (const Term& term : terms_[side]) touch(side == kRow ? kColumn : kRow, term.line);
    matrix_.clear(side, line);
    states_[side][line] = State::gone;
    ++reductions_;
  }
  Range range_of(Term term) const {
    const double from = term.value * lower_[term.line], to = term.value * upper_[term.line];
    return {std::min(from, to), std::max(from, to)};
  }
  void move_to_sides(std::uint32_t i, double term) {
    row_lower_[i] -= term;
    row_upper_[i] -= term;
    moved_terms_[i] += std::abs(term);
  }

  void fix(std::uint32_t j, double value) {
    const double quadratic = quadratic_of(model_, j);
    for (const auto& [i, a] : load(kColumn, j)) move_to_sides(i, a * value);
    constant_ += (cost_[j] + quadratic * value / 2) * value;
    reduced_.postsolve.column_fixed(j, value, cost_[j] + quadratic * value, terms_[kColumn]);
    remove(kColumn, j);
  }

  void reduce_column(std::uint32_t j) {
    if (lower_[j] == upper_[j]) return fix(j, lower_[j]);
    bool may_fall = true, may_rise = true;
    matrix_.for_each(kColumn, j, [&](std::uint32_t i, double a) {
      may_fall = may_fall && std::isinf(a > 0 ? row_lower_[i] : row_upper_[i]);
      may_rise = may_rise && std::isinf(a > 0 ? row_upper_[i] : row_lower_[i]);
    });
    const double quadratic = quadratic_of(model_, j);
    double best = best_value(cost_[j], quadratic, lower_[j], upper_[j]);
    if (cost_[j] == 0 && quadratic == 0 && may_fall != may_rise)
      best = may_fall ? lower_[j] : upper_[j];
    if (!(may_fall || best == upper_[j]) || !(may_rise || best == lower_[j])) return;
    if (!std::isinf(best)) return fix(j, best);
    if (cost_[j] == 0) return;
    if (!reduced_.variable_ray) {
      reduced_.variable_ray.emplace(cost_.size(), 0).at(j) = best > 0 ? 1 : -1;
      reduced_.postsolve.restore_values(*reduced_.variable_ray, Postsolve::Of::ray);
    }
    if (may_fall && may_rise) fix(j, best_value(0, 0, lower_[j], upper_[j]));
  }

  void reduce_row(std::uint32_t i) {
    if (const std::optional<std::size_t> pivot = simplify_row(i)) {
      substitute(i, *pivot);
      if (simplify_row(i)) touch(kRow, i);
    }
  }

  // If the row stays, returns the position in it of a column that it can stand in for.
  std::optional<std::size_t> simplify_row(std::uint32_t i) {
    const Postsolve::Terms& row = load(kRow, i);
    Extreme low(-kInfinity), high(kInfinity);
    double size = moved_terms_[i];
    for (const Term& term : row) {
      const auto [least, most] = range_of(term);
      low.add(least);
      high.add(most);
      size += std::isinf(least) && std::isinf(most) ? 0 : std::min(std::abs(least), std::abs(most));
    }
    const double least = low.value(), most = high.value(), slack = kRounding * size;
    const double lower = row_lower_[i], upper = row_upper_[i];
    const bool forced_down = least >= upper - slack, forced_up = most <= lower + slack;
    if (least >= lower - slack && most <= upper + slack) {
      remove(kRow, i);
    } else if (least > upper + slack || most < lower - slack) {
      note_contradiction(i, forced_down ? -1 : 1);
    } else if (forced_down || forced_up) {
      reduced_.postsolve.row_became_bounds(i, !forced_down, forced_down, row);
      remove(kRow, i);
      for (const auto& [j, a] : row) fix(j, (a > 0) == forced_down ? lower_[j] : upper_[j]);
    } else if (row.size() == 1) {
      reduced_.postsolve.row_became_bounds(i, least<lower, most> upper, row);
      remove(kRow, i);
      tighten(row[0].line, lower / row[0].value, upper / row[0].value);
    } else if (lower == upper) {
      return choose_pivot(lower, low, high);
    }
    return std::nullopt;
  }

  void note_contradiction(std::uint32_t i, double multiplier) {
    if (reduced_.row_ray) return;
    std::vector<double> reduced_costs(cost_.size(), 0);
    for (const auto& [j, a] : terms_[kRow]) reduced_costs[j] = -a * multiplier;
    reduced_.row_ray.emplace(row_lower_.size(), 0).at(i) = multiplier;
    reduced_.postsolve.restore_prices(*reduced_.row_ray, std::move(reduced_costs),
                                      Postsolve::Of::ray);
  }

  void tighten(std::uint32_t j, double from, double to) {
    lower_[j] = std::clamp(std::min(from, to), lower_[j], upper_[j]);
    upper_[j] = std::clamp(std::max(from, to), lower_[j], upper_[j]);
    if (lower_[j] == upper_[j]) return fix(j, lower_[j]);
    // Many rows may each tighten one long column.
    if (matrix_.length(kColumn, j) > tuning_.longest_substituted) return;
    matrix_.for_each(kColumn, j, [&](std::uint32_t i, double) { touch(kRow, i); });
  }

  // The position, in the loaded equation, of the shortest column that it may stand in for.
  std::optional<std::size_t> choose_pivot(double side, const Extreme& low, const Extreme& high) {
    const Postsolve::Terms& row = terms_[kRow];
    double largest = 0;
    for (const Term& term : row) largest = std::max(largest, std::abs(term.value));
    std::optional<std::size_t> chosen;
    std::size_t shortest = tuning_.longest_substituted + 1;
    for (std::size_t k = 0; k < row.size(); ++k) {
      const std::size_t length = matrix_.length(kColumn, row[k].line);
      if (length >= shortest || quadratic_of(model_, row[k].line) > 0 ||
          std::abs(row[k].value) < tuning_.least_pivot * largest) {
        continue;
      }
      const auto [least, most] = range_of(row[k]);
      const bool implied_free =
          side - high.without(most) >= least && side - low.without(least) <= most;
      const bool row_leaves =
          row.size() == 2 || (implied_free && row.size() <= tuning_.longest_substituted);
      const bool no_fill = (length - 1) * (row.size() - 1) < length + row.size();
      // A slack with a cost would spread it over the row, which slows the rounds.
      if ((length == 1 && cost_[row[k].line] == 0) || (row_leaves && no_fill)) {
        chosen = k;
        shortest = length;
      }
    }
    return chosen;
  }

  void substitute(std::uint32_t i, std::size_t position) {
    Postsolve::Terms &row = terms_[kRow], &column = terms_[kColumn];
    const Term pivot = row[position];
    const std::uint32_t j = pivot.line;
    const double side = row_lower_[i];
    row.erase(row.begin() + static_cast<std::ptrdiff_t>(position));
    load(kColumn, j);
    remove(kColumn, j);
    column.erase(
        std::find_if(column.begin(), column.end(), [&](Term term) { return term.line == i; }));
    reduced_.postsolve.column_substituted(pivot, cost_[j], column, i, side, row);

    constant_ += cost_[j] * side / pivot.value;
    for (const auto& [other, a] : column) move_to_sides(other, a * side / pivot.value);
    for (const auto& [k, entry] : row) {
      const double ratio = -entry / pivot.value;
      cost_[k] = sum_or_zero(cost_[k], ratio * cost_[j]);
      for (const auto& [other, a] : column) matrix_.add(other, k, ratio * a);
      touch(kColumn, k);
    }
    const auto [least, most] = range_of(pivot);
    row_lower_[i] = side - most;
    row_upper_[i] = side - least;
    moved_terms_[i] += std::abs(side);
  }

  std::vector<std::uint32_t> kept(Side side) const {
    std::vector<std::uint32_t> lines;
    for (std::uint32_t line = 0; line < states_[side].size(); ++line) {
      if (states_[side][line] != State::gone) lines.push_back(line);
    }
    return lines;
  }

  bool is_worth_a_copy() const {
    const auto lines = static_cast<double>(cost_.size() + row_lower_.size());
    return model_.matrix.values.size() < tuning_.min_entries_for_blocks ||
           static_cast<double>(reductions_) >= tuning_.least_reduction * lines;
  }

  void collect() {
    const auto &rows = reduced_.rows = kept(kRow), &columns = reduced_.columns = kept(kColumn);
    LinearProgram& model = reduced_.model.emplace();
    const auto keep = [](std::vector<double>& all, const std::vector<std::uint32_t>& lines) {
      return picked(std::exchange(all, std::vector<double>()), lines);
    };
    model.cost = keep(cost_, columns);
    model.lower = keep(lower_, columns);
    model.upper = keep(upper_, columns);
    model.row_lower = keep(row_lower_, rows);
    model.row_upper = keep(row_upper_, rows);
    if (!model_.quadratic.empty()) model.quadratic = picked(model_.quadratic, columns);
    model.constant = model_.constant + constant_.value();

    std::vector<std::uint32_t> new_row(model_.matrix.rows);
    std::size_t entries = 0;
    for (const std::uint32_t i : rows) {
      new_row[i] = model.matrix.rows++;
      entries += matrix_.length(kRow, i);
    }
    model.matrix.starts.reserve(columns.size() + 1);
    model.matrix.indices.reserve(entries);
    model.matrix.values.reserve(entries);
    for (const std::uint32_t j : columns) {
      matrix_.for_each(kColumn, j,
                       [&](std::uint32_t i, double a) { model.matrix.add(new_row[i], a); });
      model.matrix.end_column();
    }
  }

  const LinearProgram& model_;
  const Tuning& tuning_;
  LinkedMatrix matrix_;
  std::vector<double> cost_, lower_, upper_, row_lower_, row_upper_;
  std::vector<double> moved_terms_;  // The size of what went into each row's sides.
  Sum constant_;
  std::vector<State> states_[2];
  Postsolve::Terms terms_[2];  // Of the last row, and the last column, that were loaded.
  std::size_t reductions_ = 0;
  Reduced reduced_;
};

}  // namespace

Reduced reduce_model(const LinearProgram& model, const Tuning& tuning, const Limits& limits) {
  constexpr std::size_t kBytesForAnEntry = 40;
  Reduced reduced = Reducer(model, tuning).run(limits);
  reduced.postsolve.shrink_to_fit();
  give_back_free_memory(kBytesForAnEntry * model.matrix.values.size());
  return reduced;
}

}  // namespace bdd::lp
