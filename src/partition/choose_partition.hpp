#pragma once

#include <string>

#include "bdd/options.hpp"
#include "bdd/problem.hpp"
#include "kernels/transport/shard.hpp"
#include "src/partition/methods.hpp"

namespace bdd {

// What a site brings to its block.
struct SiteLoad {
  double arcs = 7, suppliers = 2;
};

// What a partition needs of the device that will run its blocks.
class PartitionDevice {
 public:
  virtual ~PartitionDevice() = default;

  // What suits the device's fast memory.
  virtual std::size_t sites_per_block(std::size_t sites, const SiteLoad& load) const = 0;
  virtual std::vector<int> find_communities(const Graph& graph,
                                            const LouvainSettings& settings) const = 0;
};

// What is to be partitioned, beyond its structure.
struct Subject {
  Groups groups;
  const Sites& sites;                 // For the regions.
  std::function<Incidence()> nearby;  // The rows that each group likes best.
  const Labels& given;                // What the file holds, if the options name one.
  bool order_within = true;  // Whether `bisection` must keep neighbours together within a block.
  SiteLoad load{};
};

struct Chosen {
  std::string method;
  BlockList blocks;
};

// Runs the partition that the options name, and brings its blocks within the limits on their size.
// `automatic` is the method that `auto` stands for.
Chosen choose_partition(const Subject& subject, const SolveOptions& options,
                        const PartitionDevice& device, const std::string& automatic);

// For nodes that have only their rows; `auto` is `community`. Throws LimitReached.
Chosen choose_partition(const Incidence& incidence, const Sites& nodes, const Labels& given,
                        const SolveOptions& options, const PartitionDevice& device,
                        const Limits& limits = {});

}  // namespace bdd
