#include "src/network/max_flow.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "src/base/assert.hpp"
#include "src/base/memory.hpp"

namespace bdd {
namespace {

constexpr std::int32_t kSpent = -1;
constexpr std::int32_t kUnseen = std::numeric_limits<std::int32_t>::max();

}  // namespace

MaxFlow::MaxFlow(const ArcSource& arcs, const ExactAmounts& amounts)
    : reach_(arcs.reach_index()),
      unmet_(amounts.demand),
      slack_(amounts.capacity),
      total_unmet_(amounts.total_demand),
      newest_flow_(arcs.demand_sites(), kNone) {
  reserve_in_huge_pages(flows_, unmet_.size() + slack_.size());
  BDD_ASSERT(unmet_.size() == arcs.demand_sites() && slack_.size() == arcs.suppliers());
}

void MaxFlow::add_flow(std::uint32_t site, std::uint32_t supplier, double cost, Int128 units) {
  std::size_t& newest = newest_flow_[site];
  if (newest != kNone && flows_[newest].supplier == supplier) {
    flows_[newest].units += units;
  } else {
    newest = flows_.size();
    flows_.push_back({site, supplier, cost, units});
  }
}

void MaxFlow::add(const ExactFlow& flow) {
  BDD_ASSERT(flow.site < unmet_.size() && flow.supplier < slack_.size());
  const Int128 units = std::min({flow.units, unmet_[flow.site], slack_[flow.supplier]});
  if (units <= 0) return;
  add_flow(flow.site, flow.supplier, flow.cost, units);
  unmet_[flow.site] -= units;
  slack_[flow.supplier] -= units;
  total_unmet_ -= units;
}

void MaxFlow::fill(double max_cost) {
  std::vector<std::int32_t> keys(slack_.size());
  for (std::size_t j = 0; j < keys.size(); ++j) keys[j] = slack_[j] > 0 ? 0 : kSpent;
  reach_->reset(keys);
  for (std::uint32_t site = 0; site < unmet_.size(); ++site) {
    if (unmet_[site] == 0) continue;
    const auto serve = [&](const ReachIndex::Found& found) {
      if (found.cost > max_cost) return true;
      add({site, found.supplier, found.cost, unmet_[site]});
      if (slack_[found.supplier] == 0) reach_->lower(found.supplier, kSpent);
      return unmet_[site] == 0;
    };
    reach_->take(site, 0, std::cref(serve));
  }
}

bool MaxFlow::run(const Limits& limits) {
  constexpr std::uint32_t kSitesBetweenChecks = 1024;
  fill(kInfinity);
  for (int plenty = 8; total_unmet_ > 0; plenty = std::min(4 * plenty, 1 << 28)) {
    group_by_supplier();
    if (!find_levels(plenty)) return true;
    reach_->reset(supplier_level_);
    for (std::uint32_t site = 0; site < unmet_.size(); ++site) {
      if (site % kSitesBetweenChecks == 0 && limits.reached()) return false;
      drain(site);
    }
  }
  return true;
}

// Also merges the flows of a pair, and drops those that fell to zero.
void MaxFlow::group_by_supplier() {
  flow_starts_.assign(slack_.size() + 1, 0);
  for (const ExactFlow& flow : flows_) flow_starts_[flow.supplier + 1] += flow.units > 0 ? 1 : 0;
  std::partial_sum(flow_starts_.begin(), flow_starts_.end(), flow_starts_.begin());
  std::vector<ExactFlow> grouped(flow_starts_.back());
  next_flow_ = flow_starts_;
  for (const ExactFlow& flow : flows_) {
    if (flow.units > 0) grouped[next_flow_[flow.supplier]++] = flow;
  }
  flows_.clear();
  std::fill(newest_flow_.begin(), newest_flow_.end(), kNone);
  for (std::size_t j = 0, at = 0; j < slack_.size(); ++j) {
    for (flow_starts_[j] = flows_.size(); at < next_flow_[j]; ++at) {
      add_flow(grouped[at].site, grouped[at].supplier, grouped[at].cost, grouped[at].units);
    }
  }
  flow_starts_.back() = flows_.size();
  next_flow_ = flow_starts_;
}

// Searches outward from the sites that are short. Returns whether it met free capacity.
// A site's search ends once it has met `plenty` times what it lacks, which keeps it local.
bool MaxFlow::find_levels(int plenty) {
  struct Visit {
    std::uint32_t site, source;
  };
  site_level_.assign(unmet_.size(), kSpent);
  supplier_level_.assign(slack_.size(), kSpent);
  std::vector<Visit> queue;
  std::vector<Int128> sought;
  for (std::uint32_t site = 0; site < unmet_.size(); ++site) {
    if (unmet_[site] == 0) continue;
    site_level_[site] = 0;
    queue.push_back({site, static_cast<std::uint32_t>(sought.size())});
    sought.push_back(plenty * unmet_[site]);
  }
  reach_->reset(std::vector<std::int32_t>(slack_.size(), kUnseen));
  bool met_slack = false;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const std::uint32_t site = queue[next].site, source = queue[next].source;
    if (sought[source] <= 0 && site_level_[site] > 0) {
      site_level_[site] = kSpent;
      continue;
    }
    const auto visit = [&](const ReachIndex::Found& found) {
      const std::uint32_t j = found.supplier;
      reach_->lower(j, kSpent);
      supplier_level_[j] = site_level_[site];
      met_slack = met_slack || slack_[j] > 0;
      sought[source] -= slack_[j];
      for (std::size_t at = flow_starts_[j]; at < flow_starts_[j + 1]; ++at) {
        if (site_level_[flows_[at].site] != kSpent) continue;
        site_level_[flows_[at].site] = site_level_[site] + 1;
        queue.push_back({flows_[at].site, source});
      }
      return false;
    };
    reach_->take(site, kUnseen, std::cref(visit));
  }
  return met_slack;
}

// The supplier's next flow to a live site one level further out.
std::size_t MaxFlow::next_displaced(std::uint32_t supplier) {
  for (std::size_t& at = next_flow_[supplier]; at < flow_starts_[supplier + 1]; ++at) {
    if (flows_[at].units > 0 && site_level_[flows_[at].site] > supplier_level_[supplier]) return at;
  }
  return kNone;
}

void MaxFlow::drain(std::uint32_t source) {
  path_.clear();
  while (unmet_[source] > 0) {
    if (path_.empty() || path_.back().displaced != kNone) {
      const std::uint32_t site = path_.empty() ? source : flows_[path_.back().displaced].site;
      if (const auto found = reach_->find(site, site_level_[site])) {
        path_.push_back({site, found->supplier, found->cost, kNone});
        continue;
      }
      site_level_[site] = kSpent;
      if (path_.empty()) return;
      path_.back().displaced = kNone;
      continue;
    }
    Step& last = path_.back();
    if (slack_[last.supplier] > 0) {
      augment();
    } else if ((last.displaced = next_displaced(last.supplier)) == kNone) {
      reach_->lower(last.supplier, kSpent);
      path_.pop_back();
    }
  }
}

// Sends what the path can carry, and cuts it back to the first step that is used up.
void MaxFlow::augment() {
  Int128& unmet = unmet_[path_.front().site];
  Int128& slack = slack_[path_.back().supplier];
  Int128 units = std::min(unmet, slack);
  for (const Step& step : path_) {
    if (step.displaced != kNone) units = std::min(units, flows_[step.displaced].units);
  }
  unmet -= units;
  slack -= units;
  total_unmet_ -= units;
  std::size_t kept = path_.size();
  for (std::size_t k = 0; k < path_.size(); ++k) {
    const Step& step = path_[k];
    add_flow(step.site, step.supplier, step.cost, units);
    if (step.displaced != kNone && (flows_[step.displaced].units -= units) == 0) {
      kept = std::min(kept, k + 1);
    }
  }
  path_.resize(kept);
  path_.back().displaced = kNone;
}

}  // namespace bdd
