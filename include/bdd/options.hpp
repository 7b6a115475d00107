#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bdd {

/// The state of a solve after a pass over all arcs.
struct Progress {
  std::uint64_t round = 0;
  double seconds = 0;
  std::optional<double> objective;  ///< Of the best feasible plan so far.
  std::optional<double> bound;      ///< The best valid lower bound so far.
  std::uint64_t steps = 0;
  std::uint64_t pivots = 0;
  bool finishing = false;         ///< The rounds are over and the exact finish is at work.
  std::optional<double> error{};  ///< Of a linear program: the worst of its residuals and gap.
};

/// Where a solve starts, by position in the problem. Any list may be empty, and any start gives the
/// same optimum.
struct WarmStart {
  struct Flow {
    std::uint32_t demand, supplier;
    double amount;
  };

  std::vector<double> prices;  ///< By supplier, or a linear program's duals.
  std::vector<Flow> flows;
  std::vector<double> values;  ///< Of a linear program's variables.
};

/// Any other value of `SolveOptions::partition` is the path of a table `id,block` or a `.dec` file.
inline constexpr const char* kPartitionNames[] = {"auto",       "bisection", "nearby",  "community",
                                                  "greedy",     "kke",       "regions", "kmeans",
                                                  "singletons", "random",    "none"};

/// `solve_options()` gives the meaning and range of each setting.
struct SolveOptions {
  std::string device = "auto";
  bool no_fallback = false;
  std::string method = "proximal";
  std::string partition = "auto";
  std::optional<std::uint64_t> blocks;
  std::optional<std::uint64_t> max_block_size;
  std::optional<std::uint64_t> min_block_size;
  std::uint64_t seed = 0;
  double resolution = 1;
  double step_scale = 1.0 / 25;
  std::optional<double> block_tolerance;
  std::optional<double> gap;
  std::optional<double> reference_objective;
  std::optional<double> unmet_cost;
  bool serve_max = false;
  std::optional<double> time_limit;
  std::optional<std::uint64_t> round_limit;
  std::optional<std::uint64_t> finish_after;
  std::optional<std::uint64_t> stall_rounds;
  std::optional<std::uint64_t> local_steps;
  bool general = false;
  std::optional<std::uint64_t> threads;
  std::optional<std::uint64_t> streams;
  std::string simd = "auto";

  double checkpoint_every = 60;

  const WarmStart* warm_start = nullptr;
  /// Makes a feasible plan now and then during the rounds, so that the history shows objectives.
  bool track_plans = false;
  /// Set it from any thread or a signal handler to stop with the status `interrupted`.
  const std::atomic<bool>* interrupt = nullptr;
  /// These are called on the thread that called `solve`.
  std::function<void(const Progress&)> on_progress;
  std::function<void(const std::string&)> on_warning;
  std::function<void(const std::string&)> on_note;  ///< For the log, such as the card's name.
  std::function<void(const WarmStart&)> on_checkpoint;
};

/// A setting as front ends show it.
struct Option {
  std::string name;        ///< The flag without its dashes, such as `time-limit`.
  std::string value_name;  ///< Empty for a switch, which takes no value.
  std::string help;
  std::function<void(std::string_view)> set;  ///< Throws InputError for a value out of range.
};

/// Every setting of a solve, bound to the fields of `target`.
std::vector<Option> solve_options(SolveOptions& target);

/// Throws InputError for a value out of range or settings that contradict each other.
void validate(const SolveOptions& options);

}  // namespace bdd
