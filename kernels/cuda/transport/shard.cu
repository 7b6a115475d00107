#include <algorithm>
#include <numeric>

#include "kernels/cuda/transport/border.cuh"
#include "kernels/cuda/transport/shard.cuh"
#include "kernels/cuda/transport/step_kernels.cuh"
#include "kernels/transport/iterate.hpp"
#include "src/base/assert.hpp"

namespace bdd::cuda {
namespace {

// What the table may take, after a generous guess at what the working set will.
std::size_t room_for_table(const ShardInput& input) {
  constexpr std::size_t kBytesPerCandidate = 600, kBytesForLibraries = 64 << 20;
  std::size_t free = 0, total = 0;
  BDD_CUDA(cudaMemGetInfo, &free, &total);
  const std::size_t reserved =
      kBytesPerCandidate * input.candidates_per_site * input.blocks.sites.size() +
      std::min(kBytesForLibraries, total / 16);
  return free - std::min(free, reserved);
}

class CudaTransportShard final : public TransportShard {
 public:
  CudaTransportShard(ShardInput input, const GpuSettings& settings, const GpuFacts& card)
      : input_(std::move(input)),
        primitives_(stream_),
        model_(input_, stream_),
        working_set_(model_, input_.start_flows, primitives_),
        layout_(model_, input_.blocks, primitives_),
        border_(model_, input_.start_prices, input_.peers, primitives_),
        steps_(stream_, layout_),
        pool_(stream_, std::min<int>(settings.streams, model_.blocks()),
              std::min(settings.shared_memory, card.shared_memory), card.multiprocessors),
        pricer_(input_.arcs.stored
                    ? make_table_pricer(
                          input_, std::min(settings.table_memory, room_for_table(input_)), stream_)
                    : make_tree_pricer(input_.arcs, model_, stream_)) {}

  void take_steps(const Round& round) override {
    const int steps = round.steps;
    steps_.start_round(steps_since_restart_, pool_.any_large());
    pool_.advance(steps_, steps);
    steps_since_restart_ += steps;
  }

  void add_terms() override { border_.add_terms(layout_); }
  void apply_sums() override { border_.apply_sums(layout_); }

  std::vector<BlockMeasures> measure() override { return layout_.measure(); }

  PricingReport price_and_restart(const std::vector<double>& primal_weights) override {
    BDD_ASSERT(primal_weights.size() == input_.blocks.count());
    if (started()) layout_.save_pdhg_iterate(working_set_.lists());
    border_.collect_prices(layout_, !started());
    std::vector<double> bounds = working_set_.renew(*pricer_, border_.prices(), reset_prices_);
    if (input_.peers != nullptr) input_.peers->gather(bounds);
    layout_.plan(working_set_.lists());
    border_.group_copies(layout_);
    stream_.finish();
    layout_.fill(working_set_.lists(), primal_weights);
    border_.start_copies(layout_);
    pool_.deal(steps_.needs());
    reset_prices_ = false;
    steps_since_restart_ = 0;
    return {std::accumulate(bounds.begin(), bounds.end(), 0.0) - border_.capacity_value(),
            static_cast<std::uint64_t>(border_.rows())};
  }

  void set_prices(const std::vector<double>& prices) override {
    border_.set_fixed(prices);
    reset_prices_ = true;
  }

  std::vector<double> supplier_use() override { return border_.use(layout_); }

  std::vector<double> prices() override { return border_.prices_on_host(); }

  Iterate iterate() override {
    BDD_ASSERT(started());
    const RowLists& lists = working_set_.lists();
    const std::vector<int> first_arc = stream_.download(lists.first_arc);
    const std::vector<KeptArc> arcs = stream_.download(lists.arcs);
    const std::vector<float> price = stream_.download(lists.price);
    const std::vector<float> unmet = stream_.download(lists.unmet);
    Iterate iterate = empty_iterate(input_, arcs.size(), prices());
    for (std::size_t row = 0; row < price.size(); ++row) {
      write_row(input_, {input_.blocks.sites[row], price[row], unmet[row]},
                {arcs.data() + first_arc[row], first_arc[row + 1] - first_arc[row]},
                iterate.arcs.data() + first_arc[row], iterate);
    }
    return iterate;
  }

 private:
  const ShardInput input_;
  Stream stream_;
  Primitives primitives_;
  OwnedModel model_;
  WorkingSet working_set_;
  BlockLayout layout_;
  Border border_;
  TransportSteps steps_;
  StreamPool pool_;
  std::unique_ptr<Pricer> pricer_;
  bool reset_prices_ = true;
  int steps_since_restart_ = 0;
};

}  // namespace

std::unique_ptr<TransportShard> make_shard(ShardInput input, const GpuSettings& settings,
                                           const GpuFacts& card) {
  return std::make_unique<CudaTransportShard>(std::move(input), settings, card);
}

}  // namespace bdd::cuda
