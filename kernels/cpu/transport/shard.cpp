#include "kernels/cpu/transport/shard.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/cpu/transport/block.hpp"
#include "kernels/transport/iterate.hpp"
#include "kernels/transport/step_sizes.hpp"
#include "src/base/assert.hpp"
#include "src/base/parallel.hpp"
#include "src/base/picked.hpp"

namespace bdd::cpu {
namespace {

class CpuTransportShard final : public TransportShard {
 public:
  CpuTransportShard(ShardInput input, const SimdKernels& kernels, int threads)
      : input_(std::move(input)),
        kernels_(kernels),
        threads_(thread_count(threads)),
        pricer_(input_.arcs, kernels),
        scratch_(threads_) {
    for (std::uint32_t j = 0; j < input_.arcs.suppliers; ++j) {
      scaled_capacity_.push_back(scaled_amount(input_.capacity[j], input_.amount_unit));
      multipliers_.push_back(scaled_cost(input_.start_prices[j], input_.cost_unit));
    }
    blocks_.reserve(input_.blocks.count());
    for (std::size_t b = 0; b < input_.blocks.count(); ++b) {
      blocks_.emplace_back(input_, scaled_capacity_, b);
    }
    border_.resize(blocks_.size());
    largest_first_.resize(blocks_.size());
    std::iota(largest_first_.begin(), largest_first_.end(), 0);
    // Fixed, so that a block stays in one thread's cache.
    const std::vector<std::uint32_t>& starts = input_.blocks.starts;
    std::stable_sort(largest_first_.begin(), largest_first_.end(), [&](auto a, auto b) {
      return starts[a + 1] - starts[a] > starts[b + 1] - starts[b];
    });
  }

  void take_steps(const Round& round) override {
    const int steps = round.steps;
    for_each_block([&](std::size_t b, int) {
      Block& block = blocks_[b];
      if (exchanged_) {
        for (const BorderCopy& copy : border_[b]) {
          block.exchange_copy(copy.index, multipliers_[copy.supplier]);
        }
      }
      kernels_.advance(block.view(), steps_since_restart_, steps);
      for (BorderCopy& copy : border_[b]) copy.vote = copy.part * block.pdhg_price(copy.index);
    });
    steps_since_restart_ += steps;
    exchanged_ = false;
  }

  void add_terms() override {
    for (const auto& copies : border_) {
      for (const BorderCopy& copy : copies) multipliers_[copy.supplier] = 0;
    }
    for (const auto& copies : border_) {
      for (const BorderCopy& copy : copies) multipliers_[copy.supplier] += copy.vote;
    }
    if (input_.peers == nullptr) return;
    const std::vector<float> sums = sums_with_peers([&](const Block& block, std::uint32_t index) {
      return part_of(block.copies()[index]) * block.pdhg_price(index);
    });
    put_back(sums, common_suppliers_, multipliers_);
  }

  // Each block applies the multipliers itself before its next steps, while it is in the cache.
  void apply_sums() override { exchanged_ = true; }

  std::vector<BlockMeasures> measure() override {
    BDD_ASSERT(started());
    std::vector<BlockMeasures> measures(blocks_.size());
    for_each_block([&](std::size_t b, int) { measures[b] = blocks_[b].measure(); });
    return measures;
  }

  PricingReport price_and_restart(const std::vector<double>& primal_weights) override {
    BDD_ASSERT(primal_weights.size() == blocks_.size());
    collect_prices();
    pricer_.set_prices(prices_);
    std::vector<double> bounds(blocks_.size());
    for_each_block([&](std::size_t b, int thread) {
      bounds[b] = blocks_[b].reprice(pricer_, prices_, static_cast<float>(primal_weights[b]),
                                     reset_prices_, scratch_[thread].memory);
    });
    if (input_.peers != nullptr) input_.peers->gather(bounds);
    PricingReport report;
    report.bound = std::accumulate(bounds.begin(), bounds.end(), 0.0);
    for (std::uint32_t j = 0; j < input_.arcs.suppliers; ++j) {
      if (input_.capacity[j] > 0) report.bound -= input_.capacity[j] * prices_[j];
    }
    report.border_rows = share_out_suppliers();
    steps_since_restart_ = 0;
    reset_prices_ = exchanged_ = false;
    return report;
  }

  void set_prices(const std::vector<double>& prices) override {
    BDD_ASSERT(prices.size() == multipliers_.size());
    for (std::uint32_t j = 0; j < prices.size(); ++j) {
      if (is_fixed(j)) multipliers_[j] = scaled_cost(prices[j], input_.cost_unit);
    }
    reset_prices_ = true;
  }

  std::vector<double> supplier_use() override {
    std::vector<double> use(totals_.size());
    for (std::size_t j = 0; j < use.size(); ++j) use[j] = totals_[j].use * input_.amount_unit;
    return use;
  }

  std::vector<double> prices() override { return prices_; }

  Iterate iterate() override {
    BDD_ASSERT(started());
    std::vector<std::size_t> starts{0};
    for (const Block& block : blocks_) starts.push_back(starts.back() + block.arc_count());
    Iterate iterate = empty_iterate(input_, starts.back(), prices_);
    for_each_block(
        [&](std::size_t b, int) { blocks_[b].write_to(iterate, iterate.arcs.data() + starts[b]); });
    return iterate;
  }

 private:
  struct BorderCopy {
    std::uint32_t index, supplier;
    float part;  // Of the supplier's sum of steps.
    float vote;  // That part of its price.
  };

  struct SupplierTotal {
    float step_sum = 0, use = 0;
    std::uint32_t copies = 0;  // All those on other ranks count as one.
  };

  struct CopyInBlock {
    std::uint32_t block, index;
  };

  // Apart, so that two threads never write to one cache line.
  struct alignas(64) ThreadScratch {
    Block::Scratch memory;
  };

  template <class Body>
  void for_each_block(const Body& body) {
    parallel_for(blocks_.size(), threads_,
                 [&](std::size_t rank, int thread) { body(largest_first_[rank], thread); });
  }

  bool is_fixed(std::size_t j) const { return !input_.fixed.empty() && input_.fixed[j] != 0; }

  float part_of(const Block::Copy& copy) const {
    return copy.step_sum / totals_[copy.supplier].step_sum;
  }

  template <class Term>
  std::vector<float> sums_with_peers(const Term& term_of) const {
    std::vector<float> terms;
    terms.reserve(common_copies_.size());
    for (const auto& [b, index] : common_copies_) terms.push_back(term_of(blocks_[b], index));
    return input_.peers->add_up(terms);
  }

  void add_totals_of_peers() {
    std::vector<CopyInBlock> copies;
    std::vector<std::uint32_t> suppliers;
    for (std::uint32_t b = 0; b < blocks_.size(); ++b) {
      for (std::uint32_t index = 0; index < blocks_[b].copies().size(); ++index) {
        copies.push_back({b, index});
        suppliers.push_back(blocks_[b].copies()[index].supplier);
      }
    }
    Peers::Common common = input_.peers->link(suppliers, totals_.size());
    common_copies_ = picked(copies, common.copies);
    common_suppliers_ = std::move(common.lines);
    const std::vector<float> step_sums = sums_with_peers(
        [](const Block& block, std::uint32_t index) { return block.copies()[index].step_sum; });
    const std::vector<float> uses = sums_with_peers(
        [](const Block& block, std::uint32_t index) { return block.copies()[index].use; });
    for (std::size_t k = 0; k < uses.size(); ++k) {
      SupplierTotal& total = totals_[common_suppliers_[k]];
      total = {step_sums[k], uses[k], total.copies + 1};
    }
  }

  void collect_prices() {
    for (const Block& block : blocks_) {
      for (std::size_t copy = 0; copy < block.copies().size(); ++copy) {
        const std::uint32_t j = block.copies()[copy].supplier;
        if (totals_[j].copies == 1 && !is_fixed(j)) multipliers_[j] = block.pdhg_price(copy);
      }
    }
    for (std::size_t j = 0; j < totals_.size(); ++j) {
      if (totals_[j].copies == 0 && !is_fixed(j))
        multipliers_[j] = idle_multiplier(multipliers_[j]);
    }
    if (input_.peers != nullptr && started()) input_.peers->agree(multipliers_);
    prices_.resize(multipliers_.size());
    for (std::size_t j = 0; j < prices_.size(); ++j) {
      prices_[j] = input_.capacity[j] > 0 ? multipliers_[j] * input_.cost_unit : kInfinity;
    }
  }

  // Starts every copy, and returns the number of border rows.
  std::uint64_t share_out_suppliers() {
    totals_.assign(multipliers_.size(), {});
    std::uint64_t border_rows = 0;
    for (const Block& block : blocks_) {
      for (const Block::Copy& copy : block.copies()) {
        SupplierTotal& total = totals_[copy.supplier];
        total.step_sum += copy.step_sum;
        total.use += copy.use;
        border_rows += ++total.copies == 2 && !is_fixed(copy.supplier) ? 1 : 0;
      }
    }
    if (input_.peers != nullptr) add_totals_of_peers();
    for_each_block([&](std::size_t b, int) {
      border_[b].clear();
      for (std::uint32_t index = 0; index < blocks_[b].copies().size(); ++index) {
        const Block::Copy& copy = blocks_[b].copies()[index];
        const SupplierTotal& total = totals_[copy.supplier];
        const bool fixed = is_fixed(copy.supplier), border = total.copies > 1 && !fixed;
        const float part = part_of(copy);
        const float capacity = scaled_capacity_[copy.supplier];
        const float share = border ? restart_share(copy.use, part, capacity, total.use) : capacity;
        blocks_[b].start_copy(index, multipliers_[copy.supplier], share, copy_keep(fixed, border));
        if (border) border_[b].push_back({index, copy.supplier, part, 0});
      }
    });
    return border_rows;
  }

  const ShardInput input_;
  const SimdKernels& kernels_;
  const int threads_;
  Pricer pricer_;
  std::vector<ThreadScratch> scratch_;
  std::vector<float> scaled_capacity_, multipliers_;
  std::vector<double> prices_;
  std::vector<Block> blocks_;
  std::vector<std::size_t> largest_first_;
  std::vector<SupplierTotal> totals_;
  std::vector<std::vector<BorderCopy>> border_;  // By block.
  std::vector<CopyInBlock> common_copies_;
  std::vector<std::uint32_t> common_suppliers_;
  int steps_since_restart_ = 0;
  bool reset_prices_ = true, exchanged_ = false;
};

}  // namespace

std::unique_ptr<TransportShard> make_shard(ShardInput input, const SimdKernels& kernels,
                                           int threads) {
  return std::make_unique<CpuTransportShard>(std::move(input), kernels, threads);
}

}  // namespace bdd::cpu
