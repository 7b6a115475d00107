#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bdd {

class Ranks;

/// The state of a solve after a pass over all arcs. While a start solves a problem of its own,
/// there is no objective or bound.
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
  std::vector<double> values;          ///< Of a linear program's variables.
  std::vector<double> group_prices{};  ///< By group limit.
};

/// Any other value of `SolveOptions::partition` is the path of a table `id,block` or a `.dec` file.
inline constexpr const char* kPartitionNames[] = {"auto",       "bisection", "nearby",  "community",
                                                  "greedy",     "kke",       "regions", "kmeans",
                                                  "singletons", "random",    "none"};

/// Each field is the flag of the same name, and `validate` holds it to that flag's range. An empty
/// one leaves the choice to the solver.
struct SolveOptions {
  /// `auto`, `cpu` or a GPU's index. A GPU that cannot be used is a warning, and the CPU runs.
  std::string device = "auto";
  bool no_fallback = false;  ///< Makes that a DeviceError.
  /// `proximal`, or `subgradient` for the method of Zheng et al. (2022), which has no exact finish.
  std::string method = "proximal";

  std::string partition = "auto";       ///< One of `kPartitionNames`, or a file.
  std::optional<std::uint64_t> blocks;  ///< For `bisection`, `nearby`, `kmeans` and `random`.
  std::optional<std::uint64_t> max_block_size;  ///< In demand sites, or variables.
  std::optional<std::uint64_t> min_block_size;  ///< Smaller blocks join a neighbour.
  std::uint64_t seed = 0;                       ///< Of the partitions that draw at random.
  double resolution = 1;                        ///< Above 1, communities are smaller.

  double step_scale = 1.0 / 25;  ///< Round t of `subgradient` steps by this over t.
  std::optional<double>
      block_tolerance;  ///< How well it solves its blocks; a tenth of `gap` if empty.

  /// Stop at this certified relative gap. If empty: exact for a transportation problem, 1e-6 for a
  /// general LP, and 0.05 for `subgradient`.
  std::optional<double> gap;
  /// A known optimum. `gap` is then measured from the bound to it, and needs no plan.
  std::optional<double> reference_objective;

  /// Lets demand go unmet at this cost a unit, whatever cost the problem stores.
  std::optional<double> unmet_cost;
  bool serve_max = false;  ///< Instead, serves as much as possible, and then at least cost.

  /// In seconds from the call. Making the last plan feasible may take 0.4 s more.
  std::optional<double> time_limit;
  std::optional<std::uint64_t> round_limit;  ///< The exact finish counts no rounds.
  /// The rounds before the exact finish. It also turns off the starts that do without rounds.
  std::optional<std::uint64_t> finish_after;
  /// Ends `subgradient` as `stalled` when so many rounds' gaps to the reference lie within 0.01.
  std::optional<std::uint64_t> stall_rounds;
  std::optional<std::uint64_t> local_steps;  ///< In a round of `proximal`.
  bool general = false;                      ///< Do not look for a network in an LP.

  std::optional<std::uint64_t> threads;  ///< All that OpenMP has, if empty.
  std::optional<std::uint64_t> streams;  ///< The CUDA streams that blocks share; 8 if empty.
  std::string simd = "auto";  ///< Or `avx512`, `avx2` or `portable`. All give the same bits.

  double checkpoint_every = 60;  ///< The seconds between calls of `on_checkpoint`, at the least.

  /// Tried before any other start, unless it would slow the solve. It must outlive the solve.
  const WarmStart* warm_start = nullptr;
  /// Makes a feasible plan now and then during the rounds, so that the history shows objectives.
  bool track_plans = false;
  /// Set it from any thread or a signal handler to stop with the status `interrupted`.
  const std::atomic<bool>* interrupt = nullptr;
  /// These may be empty, and are called on the thread that called `solve`.
  std::function<void(const Progress&)> on_progress;
  std::function<void(const std::string&)> on_warning;
  std::function<void(const std::string&)> on_note;      ///< For the log, such as the card's name.
  std::function<void(const WarmStart&)> on_checkpoint;  ///< Gets a state that can be resumed.

  /// For a general LP: always end with the exact finish, which gives a vertex; or never run it.
  bool vertex = false, no_finish = false;

  /// These two are for `bdd-gpu-mpi`: the processes that share the blocks, and how many cards after
  /// that of `device` this one's is, counted round and round.
  Ranks* ranks = nullptr;
  std::uint64_t card_offset = 0;
};

/// A setting as front ends show it.
struct Option {
  std::string name;        ///< The flag without its dashes, such as `time-limit`.
  std::string value_name;  ///< Empty for a switch, which takes no value.
  std::string help;
  std::function<void(std::string_view)> set;  ///< Throws InputError for a value out of range.
  std::string group{};                        ///< The heading that it stands under.
  /// If it may be given several times, this takes the values after the first.
  std::function<void(std::string_view)> add{};
};

/// Every setting of a solve, bound to the fields of `target`.
std::vector<Option> solve_options(SolveOptions& target);

/// Throws InputError for a value out of range or settings that contradict each other.
void validate(const SolveOptions& options);

}  // namespace bdd
