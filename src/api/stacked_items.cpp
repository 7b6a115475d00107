#include "src/api/stacked_items.hpp"

#include <algorithm>
#include <exception>

#include "bdd/error.hpp"
#include "bdd/solve.hpp"
#include "src/base/parallel.hpp"
#include "src/transport/starts/stacked_start.hpp"

namespace bdd {
namespace {

constexpr std::size_t kItemsInAStack = 64;

struct LoadedItem {
  void load(const BatchItem& item, const SolveOptions& options) {
    try {
      problem = item.load();
      if (const auto* sites = std::get_if<TransportProblem>(&problem)) {
        validate(*sites);
        if (!layer.emplace(*sites, options).fits()) layer.reset();
      }
    } catch (...) {
      failure = std::current_exception();  // It is reported in the item's turn.
    }
  }

  SideBySide::End finish(SolveOptions options, const Summary& work) const {
    if (failure) std::rethrow_exception(failure);
    if (!layer || layer->start.flows.empty()) return solve_either(problem, options);
    options.device = "cpu";
    options.warm_start = &layer->start;
    TransportResult result = solve(layer->prepared.problem, options);
    if (result.start == "warm") result.start = "stacked";
    result.device = work.device;
    result.rounds += work.rounds;
    result.steps += work.steps;
    return BatchOutcome::Solved<TransportProblem, TransportResult>{layer->prepared.problem,
                                                                   std::move(result)};
  }

  Problem problem;
  std::optional<transport::Layer> layer;
  std::exception_ptr failure;
};

}  // namespace

void solve_in_stacks(const std::vector<BatchItem>& items, const std::vector<std::size_t>& pile,
                     Dealer& dealer, SideBySide& batch) {
  const SolveOptions options = batch.options_for("", batch.threads()),
                     alone = batch.options_for("", 1);
  bool has_card = options.device != "cpu" && (options.device != "auto" || has_gpu_driver());
  std::optional<Device> device;
  const std::size_t share = divide_up<std::size_t>(pile.size(), dealer.processes());
  const std::size_t height = std::min(kItemsInAStack, share);
  while (has_card && height > 1 && !batch.interrupted()) {
    const std::size_t first = dealer.draw(false, height);
    if (first >= pile.size()) return;
    const std::size_t count = std::min(height, pile.size() - first);
    const std::vector<std::size_t> group(pile.data() + first, pile.data() + first + count);
    std::vector<LoadedItem> loaded(count);
    parallel_for(count, batch.threads(),
                 [&](std::size_t k, int) { loaded[k].load(items[group[k]], alone); });
    std::vector<transport::Layer*> layers;
    double seconds = 0;
    for (LoadedItem& item : loaded) {
      if (item.layer) seconds += layers.emplace_back(&*item.layer)->prepared.seconds_of_rounds();
    }
    Summary work;
    try {
      if (!device && !layers.empty())
        device.emplace(options, seconds * static_cast<double>(share) / static_cast<double>(count));
      has_card = !device || device->card();
      if (has_card && !layers.empty())
        work =
            device->with_fallback([&] { return transport::run_stacked(layers, options, *device); });
    } catch (const Error&) {
      has_card = false;  // Each item then tries alone, and reports what it meets.
    }
    Dealer of_group;
    batch.run(
        group, false, of_group,
        [&](std::size_t index) -> const std::string& { return items[index].name; },
        [&](std::size_t index, const SolveOptions& own, int) {
          return loaded[std::lower_bound(group.begin(), group.end(), index) - group.begin()].finish(
              own, work);
        });
  }
}

}  // namespace bdd
