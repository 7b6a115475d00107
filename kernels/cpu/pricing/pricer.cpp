#include "kernels/cpu/pricing/pricer.hpp"

#include <algorithm>

#include "src/base/assert.hpp"

namespace bdd::cpu {

Pricer::Pricer(const ArcsView& arcs, const SimdKernels& kernels, const Favourites* favourites)
    : arcs_(arcs),
      kernels_(kernels),
      prefilter_(arcs.stored ? Prefilter() : Prefilter(arcs)),
      favourites_(favourites) {}

void Pricer::set_prices(const std::vector<double>& prices) {
  BDD_ASSERT(prices.size() == arcs_.suppliers);
  if (favourites_ != nullptr) {
    favourites_prices_ = prices;
    largest_fall_ = favourites_->largest_fall(prices);
  }
  if (arcs_.stored) {
    prices_ = prices;
    least_price_ = prices.empty() ? 0 : *std::min_element(prices.begin(), prices.end());
    return;
  }
  const SiteTreeView& tree = arcs_.tree;
  prices_.resize(tree.first_entry(tree.levels, 0), kInfinity);
  for (std::uint32_t entry = 0; entry < arcs_.suppliers; ++entry) {
    prices_[entry] = prices[tree.supplier_at[entry]];
  }
  for (int level = 0; level + 1 < tree.levels; ++level) {
    const std::uint32_t groups = tree.first_group[level + 1] - tree.first_group[level];
    for (std::uint32_t group = 0; group < groups; ++group) {
      const double* below = &prices_[tree.first_entry(level, group)];
      prices_[tree.first_entry(level + 1, 0) + group] = *std::min_element(below, below + kFanOut);
    }
  }
  prefilter_.set_floors(prices_);
}

int Pricer::cheapest(std::uint32_t site, double limit, int max_count, Candidate* candidates) const {
  Batch batch;
  batch.size = 1;
  batch.queries[0] = {site, max_count, limit};
  prepare(batch);
  return answer(batch, 0, candidates);
}

std::optional<Pricer::Ball> Pricer::ball_around(const Point* points, std::size_t count) const {
  Point sum{};
  for (std::size_t k = 0; k < count; ++k)
    sum = {sum.x + points[k].x, sum.y + points[k].y, sum.z + points[k].z};
  auto divisor = static_cast<double>(count);
  // On a sphere the mean lies inside, but the triangle inequality needs a place on the surface.
  const double curvature = arcs_.tree.curvature;
  if (curvature > 0) {
    const double to_surface = 2 * curvature * chord({}, sum);
    if (to_surface < 0.9 * divisor) return std::nullopt;
    divisor = to_surface;
  }
  const Point centre{sum.x / divisor, sum.y / divisor, sum.z / divisor};
  double farthest = 0;
  for (std::size_t k = 0; k < count; ++k)
    farthest = larger(farthest, squared_chord(centre, points[k]));
  return Ball{centre, distance_of_chord(std::sqrt(farthest), curvature)};
}

std::optional<Pricer::Ball> Pricer::ball_around(const std::vector<std::uint32_t>& sites) const {
  if (arcs_.stored) return std::nullopt;
  std::vector<Point> points;
  points.reserve(sites.size());
  for (const std::uint32_t site : sites) points.push_back(arcs_.tree.demand_points[site]);
  return ball_around(points.data(), points.size());
}

bool Pricer::may_have_candidates(const Ball& ball, double limit) const {
  if (!prefilter_.can_hold(limit + ball.spread)) return true;
  constexpr int kLongestList = 256;
  Passed passed;
  const Probe all = prefilter_.probe_around(ball.centre, ball.spread, limit + ball.spread);
  return !kernels_.prefilter_together(arcs_.tree, prefilter_, all, kLongestList, &all, 1, passed) ||
         passed.counts[0] > 0;
}

// Passes all that any site of the batch passes.
std::optional<Probe> Pricer::probe_for_all(const Batch& batch, const Point* from) const {
  const std::optional<Ball> ball = ball_around(from, batch.size);
  if (!ball) return std::nullopt;
  // No arc exceeds its chord by more than the longest does.
  double longest = 0, limit = 0;
  for (int k = 0; k < batch.size; ++k) {
    const double away = chord(ball->centre, from[k]);
    longest = larger(longest, away);
    limit = larger(limit, batch.filtered_below[k] + away);
  }
  limit += ball->spread - longest;
  if (!prefilter_.can_hold(limit)) return std::nullopt;
  return prefilter_.probe_around(ball->centre, ball->spread, limit);
}

// A shortlist is the quicker way where sites far outnumber suppliers, or where flows travel so far
// that the tree's boxes rule out little. Both ways pass every candidate.
void Pricer::prefilter(Batch& batch, const Point* from, const Probe* probes) const {
  constexpr int kFewSites = 4, kPause = 7, kEntriesWorthAGroup = 12;
  const SiteTreeView& tree = arcs_.tree;
  if (batch.size > kFewSites && --batch.pause < 0) {
    const std::optional<Probe> all = probe_for_all(batch, from);
    if (all && kernels_.prefilter_together(tree, prefilter_, *all, batch.longest_list, probes,
                                           batch.size, batch.passed))
      return;
    batch.pause = kPause;
  }
  int work = kEntriesWorthAGroup *
             kernels_.prefilter_one_by_one(tree, prefilter_, probes, batch.size, batch.passed);
  for (int k = 0; k < batch.size; ++k)
    work += batch.passed.counts[k] > kMaxPassed ? kMaxShortlist : 0;
  const int worthwhile = std::min(work / batch.size, kMaxShortlist);
  if (worthwhile > 2 * batch.longest_list) batch.pause = 0;
  batch.longest_list = worthwhile;
}

bool Pricer::favourites_suffice(const Batch& batch) const {
  return favourites_ != nullptr &&
         std::all_of(batch.queries, batch.queries + batch.size, [&](const Query& query) {
           return favourites_->suffice(query.site, query.limit, largest_fall_);
         });
}

void Pricer::prepare(Batch& batch) const {
  BDD_ASSERT(prices_.size() >= arcs_.suppliers);
  batch.among_favourites = favourites_suffice(batch);
  if (batch.among_favourites) return;
  if (arcs_.stored) {
    // Sites come in block order, which the processor cannot predict.
    for (int k = 0; k < batch.size; ++k) {
      const std::uint64_t first = arcs_.table.row_starts[batch.queries[k].site];
      __builtin_prefetch(arcs_.table.suppliers + first);
      __builtin_prefetch(arcs_.table.costs + first);
    }
    return;
  }
  // Where there is no limit, the neighbours' candidates suggest one that is nearly always enough.
  constexpr double kGuessMargin = 1.5;
  const SiteTreeView& tree = arcs_.tree;
  Point from[kBatch];
  Probe probes[kBatch];
  for (int k = 0; k < batch.size; ++k) from[k] = tree.demand_points[batch.queries[k].site];
  for (int k = 0; k < batch.size; ++k) {
    const double limit = batch.queries[k].limit;
    const double below = limit < kInfinity ? limit : kGuessMargin * batch.usual_max_value;
    batch.filtered_below[k] = prefilter_.can_hold(below) ? below : 0;
    probes[k] = prefilter_.probe(from[k], batch.filtered_below[k]);
  }
  prefilter(batch, from, probes);
  kernels_.cost_passed(tree, from, batch.passed, batch.costs);
  batch.next_passed = 0;
}

int Pricer::answer(Batch& batch, int index, Candidate* candidates) const {
  const auto [site, max_count, limit] = batch.queries[index];
  CheapestCandidates found(candidates, max_count, limit);
  if (batch.among_favourites) {
    favourites_->search(site, favourites_prices_.data(), largest_fall_, found);
    return found.count();
  }
  if (arcs_.stored) {
    kernels_.price_table(arcs_, prices_.data(), least_price_, site, found);
    return found.count();
  }
  const Passed& passed = batch.passed;
  CheapestCandidates filtered(candidates, max_count, batch.filtered_below[index]);
  int at = batch.next_passed;
  for (; at < passed.size && passed.probes[at] == index; ++at) {
    const std::uint32_t entry = passed.entries[at];
    const double cost = batch.costs[at];
    if (cost <= arcs_.radius) {
      filtered.consider({cost + prices_[entry], cost, arcs_.tree.supplier_at[entry]});
    }
  }
  batch.next_passed = at;
  int count = filtered.count();
  if (passed.counts[index] > kMaxPassed ||
      (batch.filtered_below[index] < limit && count < max_count)) {
    kernels_.price_tree(arcs_, prices_.data(), site, found);
    count = found.count();
  }
  if (limit == kInfinity && count == max_count) {
    batch.usual_max_value += (candidates[count - 1].value - batch.usual_max_value) / 8;
  }
  return count;
}

}  // namespace bdd::cpu
