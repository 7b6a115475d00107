#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>

#include "bdd/options.hpp"
#include "kernels/gpu.hpp"
#include "src/partition/choose_partition.hpp"
#include "src/ranks/ranks.hpp"

namespace bdd {

// Where the rounds run.
class Device final : public PartitionDevice {
 public:
  // Follows `--device`. A GPU that cannot be used is a warning and the CPU, or under
  // `no_fallback` a DeviceError. `cpu_seconds` is a guess at what the work that a card could take
  // would need on one thread.
  explicit Device(const SolveOptions& options, double cpu_seconds = kInfinity);

  std::string name() const;
  // The card's only if it was given work.
  std::string name_of_worker() const { return card_was_used_ ? name() : "cpu"; }
  // The card, and below how it is used; empty on the CPU.
  const std::optional<GpuFacts>& card() const { return card_; }
  GpuSettings settings;
  // Null unless other ranks share the work. Each has a device of this kind, as `describe` tells it.
  Ranks* ranks() const;
  void describe(Message& message) const;

  std::size_t sites_per_block(std::size_t sites, const SiteLoad& load) const override;
  std::unique_ptr<TransportShard> make_shard(ShardInput input) const;
  std::unique_ptr<LpShard> make_lp_shard() const;
  std::vector<int> find_communities(const Graph& graph,
                                    const LouvainSettings& louvain) const override;

  // Runs `work`, and again on the CPU if the GPU fails in it. Ranks cannot start anew in mid-round,
  // so with them that is a DeviceError.
  template <class Work>
  auto with_fallback(const Work& work) {
    try {
      return work();
    } catch (const GpuFailure& failure) {
      fall_back(failure.what());
      return work();
    }
  }

 private:
  bool is_worth_a_card(double cpu_seconds) const;
  void open_gpu();
  void open_cards_of_other_ranks();
  GpuBackend& use_card() const;
  void fall_back(const std::string& reason);

  const SolveOptions& options_;
  std::optional<GpuFacts> card_;
  mutable bool card_was_used_ = false;
};

// A rank's own device, from `Device::describe` on rank 0.
class RankDevice {
 public:
  RankDevice(Message& description, const Ranks& ranks);
  RankDevice(const RankDevice&) = delete;
  RankDevice& operator=(const RankDevice&) = delete;

  const SolveOptions options;
  const Device device{options};
};

// The reply to `Order::try_card`.
Message try_card(Message& description, const Ranks& ranks);

}  // namespace bdd
