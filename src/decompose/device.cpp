#include "src/decompose/device.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bdd/error.hpp"
#include "kernels/cpu/louvain.hpp"
#include "kernels/cpu/lp/shard.hpp"
#include "kernels/cpu/transport/shard.hpp"
#include "src/base/parallel.hpp"
#include "src/base/parse.hpp"
#include "src/decompose/spread_shard.hpp"
#include "src/model/options.hpp"
#include "src/ranks/orders.hpp"

namespace bdd {
namespace {

SolveOptions options_from(Message& description, const Ranks& ranks) {
  SolveOptions options;
  description.take_into(options.device, options.threads, options.streams, options.simd);
  options.no_fallback = true;
  options.card_offset = ranks.rank_on_host();
  return options;
}

}  // namespace

Device::Device(const SolveOptions& options, double cpu_seconds) : options_(options) {
  if (options.device == "cpu" || (options.device == "auto" && !is_worth_a_card(cpu_seconds)))
    return;
  settings.streams = static_cast<int>(options.streams.value_or(settings.streams));
  try {
    open_gpu();
    if (ranks() != nullptr) open_cards_of_other_ranks();
  } catch (const GpuFailure& failure) {
    fall_back(failure.what());
  }
  if (!card_) return;
  if (card_->emulated && options.on_warning) {
    options.on_warning(name() + " is emulated on the CPU; its times say nothing about a GPU");
  }
  if (options.on_note) options.on_note(fmt::format("running on {} ({})", name(), card_->name));
}

bool Device::is_worth_a_card(double cpu_seconds) const {
  // Opening a card takes 0.2 to 0.65 s, and then it still has to do the work.
  constexpr double kLeastSeconds = 1;
  if (!has_gpu_driver()) return false;
  const double seconds = cpu_seconds / thread_count(threads_of(options_));
  if (options_.on_note && std::isfinite(seconds)) {
    options_.on_note(fmt::format(
        "the work for a GPU would take the CPU about {:.2g} s, {}", seconds,
        seconds < kLeastSeconds ? "too little to open one for" : "so one is worth opening"));
  }
  return seconds >= kLeastSeconds;
}

GpuBackend& Device::use_card() const {
  card_was_used_ = true;
  return gpu_backend();
}

// `auto` takes the first card that can be used.
void Device::open_gpu() {
  GpuBackend& backend = gpu_backend();
  const int count = backend.device_count();
  const std::optional<std::uint64_t> wanted = parse_count(options_.device);
  if (wanted >= static_cast<std::uint64_t>(count)) {
    throw GpuFailure(fmt::format("there is no such GPU; the highest index is {}", count - 1));
  }
  for (int tried = 0;; ++tried) {
    settings.device = static_cast<int>((wanted.value_or(tried) + options_.card_offset) % count);
    GpuFacts card = backend.facts(settings.device);
    if (card.problem.empty()) {
      card_ = std::move(card);
      return;
    }
    if (wanted || tried + 1 == count) throw GpuFailure(card.problem);
    if (options_.on_warning)
      options_.on_warning(fmt::format("cannot use GPU {}: {}", settings.device, card.problem));
  }
}

// The exchanges of the two backends differ, so all ranks use a card or none does.
void Device::open_cards_of_other_ranks() {
  Message order = order_for_rank(Order::try_card);
  describe(order);
  send_to_others(*ranks(), ranks()->count(), order);
  std::string failure;
  for (int rank = 1; rank < ranks()->count(); ++rank) {
    const auto reason = ranks()->receive(rank).take<std::string>();
    if (failure.empty() && !reason.empty()) failure = fmt::format("rank {} {}", rank, reason);
  }
  if (failure.empty()) return;
  card_.reset();
  throw GpuFailure(failure);
}

Message try_card(Message& description, const Ranks& ranks) {
  try {
    const RankDevice opened(description, ranks);
    return Message::of(std::string());
  } catch (const DeviceError& error) {
    return Message::of(std::string(error.what()));
  }
}

RankDevice::RankDevice(Message& description, const Ranks& ranks)
    : options(options_from(description, ranks)) {}

Ranks* Device::ranks() const {
  return options_.ranks != nullptr && options_.ranks->count() > 1 ? options_.ranks : nullptr;
}

void Device::describe(Message& message) const {
  message.put(card_ ? std::to_string(settings.device) : "cpu", options_.threads, options_.streams,
              options_.simd);
}

void Device::fall_back(const std::string& reason) {
  const std::string index = card_ ? std::to_string(settings.device) : options_.device;
  const std::string message =
      fmt::format("cannot use {}: {}", index == "auto" ? "the GPU" : "GPU " + index, reason);
  if ((options_.no_fallback && index != "auto") || (ranks() != nullptr && card_was_used_))
    throw DeviceError(message);
  if (options_.on_warning) options_.on_warning(message + "; running on the CPU");
  card_.reset();
}

std::string Device::name() const { return card_ ? fmt::format("cuda:{}", settings.device) : "cpu"; }

std::size_t Device::sites_per_block(std::size_t sites, const SiteLoad& load) const {
  constexpr std::size_t kSitesInLevel2Cache = 1000;
  if (!card_) {
    // An even number of blocks keeps two threads equally busy.
    if (sites <= kSitesInLevel2Cache) return kSitesInLevel2Cache;
    return divide_up(sites, 2 * divide_up(sites, 2 * kSitesInLevel2Cache));
  }
  // Blocks must fit in shared memory, and should keep every multiprocessor busy, but tiny ones
  // would put most suppliers on the border.
  constexpr double kBytesPerArc = 28, kBytesPerSite = 28, kBytesPerCopy = 24, kWithPadding = 1.15;
  constexpr std::size_t kMinSites = 128;
  const double bytes =
      kWithPadding * (kBytesPerSite + kBytesPerArc * load.arcs + kBytesPerCopy * load.suppliers);
  const auto fitting = static_cast<std::size_t>(static_cast<double>(card_->shared_memory) / bytes);
  const std::size_t spread = divide_up<std::size_t>(sites, card_->multiprocessors);
  return std::max<std::size_t>(1, std::min(fitting, std::max(kMinSites, spread)));
}

std::unique_ptr<TransportShard> Device::make_shard(ShardInput input) const {
  if (ranks() != nullptr && input.blocks.count() > 1) {
    card_was_used_ = card_.has_value();
    return spread_shard(std::move(input), *this);
  }
  if (card_) return use_card().make_shard(std::move(input), settings);
  return cpu::make_shard(std::move(input), choose_kernels(options_.simd), threads_of(options_));
}

std::unique_ptr<LpShard> Device::make_lp_shard() const {
  if (card_) return use_card().make_lp_shard(settings);
  return cpu::make_lp_shard(choose_kernels(options_.simd), threads_of(options_));
}

std::vector<int> Device::find_communities(const Graph& graph,
                                          const LouvainSettings& louvain) const {
  if (card_) return use_card().find_communities(settings.device, graph, louvain);
  return cpu::find_communities(graph, louvain, threads_of(options_));
}

}  // namespace bdd
