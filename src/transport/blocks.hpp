#pragma once

#include <cstddef>
#include <string>

#include "kernels/transport/shard.hpp"
#include "src/decompose/device.hpp"
#include "src/partition/labels.hpp"
#include "src/transport/prepared_problem.hpp"

namespace bdd::transport {

struct SiteBlocks {
  std::string partition;  // The method's name.
  Labels block_of_site;
  std::size_t count = 0;
  BlockList with_demand;
};

// Partitions the demand sites as the options ask. `given` is what their partition file holds, and
// `full` keeps the incidence, if one was needed.
SiteBlocks choose_blocks(const PreparedProblem& prepared, const Device& device,
                         const Labels& given = {}, std::optional<Incidence>* full = nullptr);

SiteLoad site_load(const PreparedProblem& prepared);

// All suppliers within reach of each site.
Incidence full_incidence(const PreparedProblem& prepared);

// The demand sites' places in space, or points that stand for them where there are none.
std::vector<Point> site_points(const PreparedProblem& prepared);

}  // namespace bdd::transport
