#include "src/partition/choose_partition.hpp"

#include <algorithm>

#include "bdd/error.hpp"
#include "src/base/id_index.hpp"
#include "src/base/random.hpp"
#include "src/model/options.hpp"
#include "src/partition/bisection.hpp"
#include "src/partition/group_graph.hpp"

namespace bdd {
namespace {

// Under a limit on the largest block, those this many times smaller only add border rows.
constexpr std::uint64_t kTinyBeside = 8;

Labels by_region(const Sites& sites) {
  if (sites.regions.size() != sites.size()) {
    throw InputError("--partition regions needs a column 'region' in the demand table");
  }
  Names regions;
  Labels labels;
  for (const std::string& region : sites.regions) labels.push_back(regions.number(region));
  return labels;
}

Labels at_random(std::uint32_t groups, std::uint64_t blocks, Random random) {
  Labels labels(groups);
  for (std::uint32_t k = 0; k < groups; ++k) {
    labels[k] = static_cast<std::uint32_t>(k % blocks);
    std::swap(labels[k], labels[random.below(k + 1)]);
  }
  return labels;
}

class Chooser {
 public:
  Chooser(const Subject& subject, const SolveOptions& options, const PartitionDevice& device)
      : subject_(subject),
        groups_(subject.groups),
        options_(options),
        find_([&](const Graph& graph, const LouvainSettings& settings) {
          return device.find_communities(graph, settings);
        }),
        largest_(options.max_block_size.value_or(kMaxSites)),
        blocks_(std::max<std::uint64_t>(
            {1, divide_up<std::uint64_t>(groups_.count, largest_),
             options.blocks.value_or(divide_up<std::uint64_t>(
                 groups_.count, device.sites_per_block(groups_.count, subject.load)))})) {}

  BlockList run(const std::string& method) {
    if (method == "bisection" || method == "none") {
      BlockList list =
          bisect(groups_.points(), each_alone(groups_.count), method == "none" ? 1 : blocks_,
                 threads_of(options_), subject_.order_within);
      if (!options_.min_block_size) return list;
      return within_limits(labels_of(list), groups_, false);
    }
    if (method == "nearby") {
      const Incidence nearby = subject_.nearby();
      const Groups groups{groups_.count, [&]() -> const Incidence& { return nearby; },
                          groups_.points};
      largest_ = divide_up<std::uint64_t>(groups_.count + 1, blocks_);
      const LouvainSettings capped{options_.seed, options_.resolution,
                                   static_cast<std::int64_t>(largest_), groups_.limits};
      return within_limits(community_partition(groups, capped, find_), groups, true);
    }
    const bool as_given = method == "singletons" || method == "file";
    return within_limits(label(method), groups_, options_.max_block_size && !as_given);
  }

 private:
  Labels label(const std::string& method) const {
    const LouvainSettings settings{options_.seed, options_.resolution, INT64_MAX, groups_.limits};
    if (method == "community") return community_partition(groups_, settings, find_);
    if (method == "greedy")
      return greedy_partition(groups_.incidence(), options_.resolution, groups_.limits);
    if (method == "kke") return kke_partition(groups_.incidence(), settings, find_);
    if (method == "regions") return by_region(subject_.sites);
    if (method == "kmeans") return kmeans_partition(groups_, options_.blocks, options_.seed);
    if (method == "singletons") return each_alone(groups_.count);
    if (method == "random") return at_random(groups_.count, blocks_, Random(options_.seed));
    return subject_.given;
  }

  BlockList within_limits(Labels labels, const Groups& groups, bool merge_tiny) const {
    split_large_blocks(groups, largest_, options_.seed, labels);
    const std::uint64_t smallest =
        options_.min_block_size.value_or(merge_tiny ? largest_ / kTinyBeside : 1);
    if (smallest > 1) merge_small_blocks(groups.incidence(), smallest, largest_, labels);
    renumber(labels);
    Incidence members = members_of(labels);
    return {{members.starts.begin(), members.starts.end()}, std::move(members.rows)};
  }

  const Subject& subject_;
  const Groups& groups_;
  const SolveOptions& options_;
  FindCommunities find_;
  std::uint64_t largest_, blocks_;
};

}  // namespace

Chosen choose_partition(const Subject& subject, const SolveOptions& options,
                        const PartitionDevice& device, const std::string& automatic) {
  std::string method = options.partition == "auto" ? automatic : options.partition;
  if (!is_partition_name(method)) method = "file";
  return {method, Chooser(subject, options, device).run(method)};
}

Chosen choose_partition(const Incidence& incidence, const Sites& nodes, const Labels& given,
                        const SolveOptions& options, const PartitionDevice& device,
                        const Limits& limits) {
  std::optional<std::vector<Point>> points;
  const Groups groups{incidence.groups(), [&]() -> const Incidence& { return incidence; },
                      [&]() -> const std::vector<Point>& {
                        return points ? *points : points.emplace(embed(incidence));
                      },
                      limits};
  return choose_partition({groups, nodes, [&] { return incidence; }, given}, options, device,
                          "community");
}

}  // namespace bdd
