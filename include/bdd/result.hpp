#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "bdd/options.hpp"

namespace bdd {

enum class Status {
  optimal,      ///< The plan is feasible and meets the bound, both checked in float64.
  gap_reached,  ///< The same, to within the gap that was asked for.
  infeasible,   ///< `shortage`, or for a linear program `ray`, holds the proof.
  time_limit,   ///< This and the next three come with the best plan and bound so far.
  round_limit,
  interrupted,
  device_error,  ///< The device failed in mid-solve; `message` says how.
  unbounded,     ///< A feasible point and a ray prove that the objective has no limit.
  stalled,       ///< The rule of `stall_rounds` ended the solve.
};

std::string_view to_string(Status status);

/// What a solve reports, whatever the kind of problem. A value that does not exist is empty.
struct Summary {
  Status status = Status::optimal;
  std::string message;              ///< Why there is no optimum, or how the device failed.
  std::optional<double> objective;  ///< Of the plan or point, if that is feasible.
  std::optional<double>
      bound;  ///< No plan is better: a lower bound, or for a maximisation an upper.
  /// Their difference over the larger in size. For a linear program that counts as at least a
  /// thousandth of `cost_unit`.
  std::optional<double> gap;
  std::optional<double> target_gap;  ///< This and the next are as the options gave them.
  std::optional<double> reference_objective;
  std::optional<double> reference_gap;  ///< As `gap`, from the bound to that.
  std::optional<double> recent_gap;  ///< The mean of the last `stall_rounds` rounds' own such gaps.
  std::string device;                ///< `cpu` or `cuda:N`.
  std::string method;
  std::string partition;  ///< What `auto` came to, or `file`.
  std::uint64_t blocks = 0;
  std::uint64_t border_rows = 0;  ///< The rows that more than one block touches.
  std::uint64_t rounds = 0;       ///< These three include the work of the starts.
  std::uint64_t steps = 0;        ///< The PDHG steps that each block took.
  std::uint64_t pivots = 0;
  std::vector<std::pair<std::string, double>> seconds;  ///< By phase; the last is `total`.
  std::vector<Progress> history;
  /// The start that the result came from: `cold`, `warm`, or one of those in docs/method.md.
  std::string start{};
  /// What looks wrong with the data: the problem's own warnings, and those that the solve adds.
  std::vector<std::string> warnings{};

  /// The processes of `bdd-gpu-mpi`, what they sent together, and how long each waited on average.
  std::uint64_t ranks = 1;
  std::optional<double> bytes_per_round{}, messages_per_round{}, bytes_in_all{}, wait_seconds{};
};

struct Flow {
  std::uint32_t demand = 0;
  std::uint32_t supplier = 0;
  double amount = 0;
  double cost = 0;  ///< A unit.
};

/// Demand sites that together need more than all the suppliers within their reach can give.
struct ShortGroup {
  std::vector<std::uint32_t> demand_sites;
  std::uint64_t suppliers = 0;
  double demand = 0;
  double capacity = 0;
};

struct Shortage {
  double shortfall = 0;            ///< The least demand that any plan leaves unmet.
  std::vector<ShortGroup> groups;  ///< Worst first. No two reach the same supplier.
  /// In place of groups: suppliers whose least loads cannot all be filled, by `shortfall` together.
  std::vector<std::uint32_t> unfilled_suppliers{};
};

/// With the status `infeasible`, the plan and the prices are empty.
struct TransportResult : Summary {
  std::optional<double> unmet_cost;  ///< As solved: from the options, or else the problem.
  bool serve_max = false;
  /// Under `serve_max`, the multiplier on unmet demand that the bound rests on.
  std::optional<double> unmet_price;
  std::optional<double> unmet;
  std::optional<Shortage> shortage;

  std::vector<Flow> flows;  ///< Non-zero flows, by demand site and then supplier.
  std::vector<double> unmet_by_site;
  /// The cost of the cheapest way to serve the site at the suppliers' prices; infinite if none.
  std::vector<double> demand_prices;
  /// At an optimum, what one more unit of the supplier's capacity would save.
  std::vector<double> supplier_prices;
  std::vector<std::uint32_t> block_of_site;

  /// The rest is for problems with `Rules`. There a supplier's price is negative if its least load
  /// binds, and is then what one more unit of that would cost.
  std::vector<double> added{};           ///< By supplier, if there is extra capacity.
  std::vector<double> group_prices{};    ///< By group limit: what one more unit of it would save.
  std::optional<double> budget_price{};  ///< The same for the budget.
};

/// `objective` is empty unless the primal residual is at most 1e-6, and `bound` likewise for the
/// dual residual. With the status `infeasible`, only `ray` has entries.
struct LpResult : Summary {
  std::optional<double> primal_residual, dual_residual;
  bool transportation = false;  ///< It was recognised as one, and took that path.

  std::vector<double> values, reduced_costs;  ///< By variable.
  /// By row. A dual is what the objective gains when the row's bounds rise by one.
  std::vector<double> activities, duals;
  /// If infeasible, multipliers by row that add up to a contradiction; positive ones take a lower
  /// bound. If unbounded, a direction by variable.
  std::vector<double> ray;
  std::vector<std::uint32_t> block_of_variable;

  /// What the gap and the dual residual take as a small cost; docs/linear-programs.md defines it.
  /// Where it is empty, `verify` measures both against 1.
  std::optional<double> cost_unit{};
  std::uint64_t linking_variables = 0;  ///< Those of which several blocks hold a copy.
  /// Why the exact finish of a general LP last ran: `asked`, `small` or `stall`. Empty if it did
  /// not.
  std::string finish{};
  bool vertex = false;  ///< The values are a basic solution.
  bool network =
      false;  ///< It is a flow network, such as a transportation problem, and took that path.
};

}  // namespace bdd
