#pragma once

#include <string>

#include "src/decompose/device.hpp"
#include "src/partition/methods.hpp"

namespace bdd {

// What is to be partitioned, beyond its structure.
struct Subject {
  Groups groups;
  const Sites& sites;                 // For the ids and the regions.
  std::function<Incidence()> nearby;  // The rows that each group likes best.
};

struct Chosen {
  std::string method;
  BlockList blocks;
};

// Runs the partition that the options name, and brings its blocks within the limits on their size.
// `automatic` is the method that `auto` stands for.
Chosen choose_partition(const Subject& subject, const SolveOptions& options, const Device& device,
                        const std::string& automatic);

// For nodes that have only their rows; `auto` is `community`.
Chosen choose_partition(const Incidence& incidence, const Sites& nodes, const SolveOptions& options,
                        const Device& device);

}  // namespace bdd
