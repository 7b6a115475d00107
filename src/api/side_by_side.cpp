#include "src/api/side_by_side.hpp"

#include "bdd/error.hpp"
#include "bdd/solve.hpp"
#include "src/base/parallel.hpp"
#include "src/model/options.hpp"

namespace bdd {

SideBySide::SideBySide(const SolveOptions& options, const OnOutcome& on_outcome)
    : options_(options), on_outcome_(on_outcome), threads_(thread_count(threads_of(options))) {
  validate(options);
}

SolveOptions SideBySide::options_for(const std::string& name, int threads) {
  SolveOptions options = with_default_gap(options_);
  options.threads = threads;
  options.warm_start = nullptr;
  options.ranks = nullptr;
  options.on_progress = nullptr;
  options.on_note = nullptr;
  options.on_checkpoint = nullptr;
  options.on_warning = [this, name](const std::string& warning) {
    constexpr std::size_t kMaxWarnings = 100;  // Each result still lists its own.
    const std::lock_guard lock(mutex_);
    if (options_.on_warning && warned_.size() < kMaxWarnings && warned_.insert(warning).second)
      options_.on_warning(name.empty() ? warning : name + ": " + warning);
  };
  return options;
}

void SideBySide::run(const std::vector<std::size_t>& pile, bool large, Dealer& dealer,
                     const std::function<const std::string&(std::size_t)>& name_of,
                     const Solve& solve) {
  const bool in_turn =
      large || pile.size() < static_cast<std::size_t>(threads_) * dealer.processes();
  std::atomic<bool> abandoned{false}, used_up{false};
  parallel_for(pile.size(), in_turn ? 1 : threads_, [&](std::size_t, int thread) {
    if (abandoned || used_up || interrupted()) return;
    const std::size_t drawn = dealer.draw(large, 1);
    if (drawn >= pile.size()) return used_up.store(true);
    const std::size_t index = pile[drawn];
    const auto end = [&]() -> End {
      try {
        return solve(index, options_for(name_of(index), in_turn ? threads_ : 1), thread);
      } catch (const InputError& error) {
        return BatchOutcome::Failed{error.what(), true};
      } catch (const Error& error) {
        return BatchOutcome::Failed{error.what(), false};
      } catch (const std::bad_alloc&) {
        return BatchOutcome::Failed{"there is not enough memory", false};
      }
    };
    const BatchOutcome outcome{index, name_of(index), end()};
    const std::lock_guard lock(mutex_);
    if (abandoned) return;
    try {
      on_outcome_(outcome);
    } catch (...) {
      abandoned = true;
      throw;
    }
  });
}

SideBySide::End solve_either(const Problem& problem, const SolveOptions& options) {
  return std::visit(
      [&](const auto& own) -> SideBySide::End {
        using Kind = std::decay_t<decltype(own)>;
        return BatchOutcome::Solved<Kind, decltype(solve(own, options))>{own, solve(own, options)};
      },
      problem);
}

}  // namespace bdd
