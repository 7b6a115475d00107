#include "bdd/batch.hpp"

#include <filesystem>
#include <numeric>

#include "bdd/solve.hpp"
#include "src/api/given_blocks.hpp"
#include "src/api/side_by_side.hpp"
#include "src/api/stacked_items.hpp"
#include "src/io/json.hpp"
#include "src/model/options.hpp"
#include "src/model/scenario.hpp"
#include "src/planning/solve.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd {
namespace {

// Beyond these, one solve keeps the threads busy, and several would take much memory.
constexpr std::uintmax_t kLargeFile = 10'000'000;
constexpr std::size_t kManySites = 100'000;

// A problem that has been solved, and what its scenarios take over from it.
class BaseCase {
 public:
  BaseCase(const TransportProblem& problem, const SolveOptions& options)
      : problem_(problem),
        given_(read_given_blocks(problem, options)),
        arcs_(arcs_of(problem, threads_of(options))) {
    const Limits none;
    const transport::PreparedProblem prepared(problem, *arcs_, options, none);
    SolveOptions on_host = options;
    on_host.device = "cpu";
    // A card has blocks of its own size.
    if (options.device == "cpu" || options.device == "auto")
      blocks_ = transport::choose_blocks(prepared, Device(on_host), given_);
    result = solve_changed(problem, options);
    start_ = transport::state_of(result.flows, result.supplier_prices);
    start_.group_prices = result.group_prices;
    if (prepared.is_tall() && !problem.rules.matter() && !start_.flows.empty())
      arcs_->note_favourites(prepared.kernels, result.supplier_prices, prepared.threads);
  }

  TransportResult solve_changed(const TransportProblem& changed, SolveOptions options) const {
    if (!start_.flows.empty()) options.warm_start = &start_;
    TransportResult solved;
    Monitor monitor(options, solved);
    solved.warnings = changed.warnings;
    const std::vector<double>&before = problem_.demand.amounts, &now = changed.demand.amounts;
    const bool same_arcs = changed.radius == problem_.radius;
    const bool same_blocks = blocks_ && same_arcs &&
                             std::equal(before.begin(), before.end(), now.begin(),
                                        [](double a, double b) { return (a > 0) == (b > 0); });
    planning::solve(changed, given_, options, monitor, solved,
                    {same_arcs ? arcs_.get() : nullptr, same_blocks ? &*blocks_ : nullptr});
    monitor.end_solve();
    return solved;
  }

  TransportResult result;

 private:
  const TransportProblem& problem_;
  Labels given_;
  std::unique_ptr<ArcSource> arcs_;
  std::optional<transport::SiteBlocks> blocks_;
  WarmStart start_;
};

}  // namespace

BatchItem BatchItem::from_file(const std::string& path, const TextFormat& format) {
  std::error_code unknown;  // Loading it will say why.
  const std::uintmax_t bytes = std::filesystem::file_size(path, unknown);
  const bool large = !unknown && bytes >= kLargeFile;
  return {path, [=] { return read_problem(path, format, large ? 0 : 1); }, large};
}

void solve_batch(const std::vector<BatchItem>& items, const SolveOptions& options,
                 const OnOutcome& on_outcome) {
  Dealer dealer;
  solve_batch(items, options, on_outcome, dealer);
}

void solve_batch(const std::vector<BatchItem>& items, const SolveOptions& options,
                 const OnOutcome& on_outcome, Dealer& dealer) {
  SideBySide batch(options, on_outcome);
  std::vector<Problem> loaded(batch.threads());
  for (const bool large : {false, true}) {
    std::vector<std::size_t> indices;
    for (std::size_t index = 0; index < items.size(); ++index) {
      if (items[index].large == large) indices.push_back(index);
    }
    if (!large) solve_in_stacks(items, indices, dealer, batch);
    batch.run(
        indices, large, dealer,
        [&](std::size_t index) -> const std::string& { return items[index].name; },
        [&](std::size_t index, const SolveOptions& own, int thread) {
          loaded[thread] = TransportProblem();
          loaded[thread] = items[index].load();
          return solve_either(loaded[thread], own);
        });
  }
}

TransportResult solve_batch(const TransportProblem& base, const std::vector<Scenario>& scenarios,
                            const SolveOptions& options, const OnOutcome& on_outcome) {
  Dealer dealer;
  return solve_batch(base, scenarios, options, on_outcome, dealer);
}

TransportResult solve_batch(const TransportProblem& base, const std::vector<Scenario>& scenarios,
                            const SolveOptions& options, const OnOutcome& on_outcome,
                            Dealer& dealer) {
  SideBySide batch(options, on_outcome);
  validate(base);
  BaseCase solved_base(base, batch.options_for("", batch.threads()));
  std::vector<std::optional<TransportProblem>> copies(batch.threads());
  std::vector<std::size_t> indices(scenarios.size());
  std::iota(indices.begin(), indices.end(), 0);
  batch.run(
      indices, base.demand.size() + base.supply.size() >= kManySites, dealer,
      [&](std::size_t index) -> const std::string& { return scenarios[index].name; },
      [&](std::size_t index, SolveOptions own, int thread) {
        TransportProblem& changed = copies[thread] ? *copies[thread] : copies[thread].emplace(base);
        apply(scenarios[index], base, changed);
        if (changes(scenarios[index], Scenario::Change::Kind::unmet_cost)) {
          own.unmet_cost.reset();
          own.serve_max = false;
        }
        return BatchOutcome::Solved<TransportProblem, TransportResult>{
            changed, solved_base.solve_changed(changed, std::move(own))};
      });
  return std::move(solved_base.result);
}

std::string summary_json(const BatchOutcome& outcome) {
  Json json{{"name", outcome.name}};
  std::visit(
      [&](const auto& end) {
        if constexpr (std::is_same_v<decltype(end), const BatchOutcome::Failed&>) {
          json.update({{"status", "error"},
                       {"objective", nullptr},
                       {"unmet", nullptr},
                       {"message", end.message},
                       {"bad_input", end.bad_input}});
        } else {
          json.update(Json::parse(summary_json(end.problem, end.result)));
        }
      },
      outcome.end);
  return to_line(json);
}

}  // namespace bdd
