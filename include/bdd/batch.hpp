// Many solves in one call. Small ones run side by side, and one that fails does not stop the rest.
#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "bdd/io.hpp"
#include "bdd/scenario.hpp"

namespace bdd {

struct BatchItem {
  std::string name;
  std::function<Problem()> load;  ///< Called when its turn comes, on any thread.
  bool large = false;             ///< It is then solved alone, with all threads.

  /// Named by its path.
  static BatchItem from_file(const std::string& path, const TextFormat& format = {});
};

/// What became of an item or a scenario. The problem lives only as long as the callback runs.
struct BatchOutcome {
  template <class Kind, class Result>
  struct Solved {
    const Kind& problem;
    Result result;
  };
  struct Failed {
    std::string message;
    bool bad_input;
  };

  std::size_t index;  ///< In the list that was given.
  const std::string& name;
  std::variant<Failed, Solved<TransportProblem, TransportResult>, Solved<LinearProgram, LpResult>>
      end;
};

/// Called as the solves end, in any order and on any thread, but never twice at once. What it
/// throws ends the batch.
using OnOutcome = std::function<void(const BatchOutcome&)>;

/// Each item is solved as by `solve`, with limits of its own. After an interrupt, those that have
/// not begun are left out. Of the options' callbacks only `on_warning` is called, as `on_outcome`
/// is, and their warm start is not used. Throws InputError for bad options.
void solve_batch(const std::vector<BatchItem>& items, const SolveOptions& options,
                 const OnOutcome& on_outcome);

/// Solves `base` first, and returns that result. The scenarios start from it, and share its arcs
/// and blocks where they can. A scenario's unmet cost comes before the options' shortage mode.
TransportResult solve_batch(const TransportProblem& base, const std::vector<Scenario>& scenarios,
                            const SolveOptions& options, const OnOutcome& on_outcome);

/// On one line: `name`, and then the keys of a solve. One that failed has the status `error`.
std::string summary_json(const BatchOutcome& outcome);

}  // namespace bdd
