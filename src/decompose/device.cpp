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
#include "src/model/options.hpp"

namespace bdd {

Device::Device(const SolveOptions& options, double cpu_seconds) : options_(options) {
  if (options.device == "cpu" || (options.device == "auto" && !is_worth_a_card(cpu_seconds)))
    return;
  settings.streams = static_cast<int>(options.streams.value_or(settings.streams));
  try {
    open_gpu();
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
  for (settings.device = static_cast<int>(wanted.value_or(0)); settings.device < count;
       ++settings.device) {
    GpuFacts card = backend.facts(settings.device);
    if (card.problem.empty()) {
      card_ = std::move(card);
      return;
    }
    if (wanted || settings.device + 1 == count) throw GpuFailure(card.problem);
    if (options_.on_warning)
      options_.on_warning(fmt::format("cannot use GPU {}: {}", settings.device, card.problem));
  }
}

void Device::fall_back(const std::string& reason) {
  const std::string index = card_ ? std::to_string(settings.device) : options_.device;
  const std::string message =
      fmt::format("cannot use {}: {}", index == "auto" ? "the GPU" : "GPU " + index, reason);
  if (options_.no_fallback && index != "auto") throw DeviceError(message);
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
