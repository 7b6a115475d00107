// Arcs between places, at the cost of their distance. None is stored.
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "src/arcs/arc_source.hpp"
#include "src/arcs/site_tree.hpp"

namespace bdd {
namespace {

using Squares = std::array<double, kFanOut>;

template <class Group>
Squares squared_chords(const Point& from, const Group& group) {
  Squares squares;
#pragma omp simd
  for (int entry = 0; entry < kFanOut; ++entry) squares[entry] = squared_chord(from, group, entry);
  return squares;
}

int least_of(const Squares& squares, unsigned entries) {
  int best = 0;
  for (double least = kInfinity; entries != 0; entries &= entries - 1) {
    const int entry = __builtin_ctz(entries);
    best = squares[entry] < least ? entry : best;
    least = smaller(least, squares[entry]);
  }
  return best;
}

class PlaceLookup final : public CostLookup {
 public:
  explicit PlaceLookup(const ArcsView& arcs) : arcs_(arcs) {}

  std::optional<double> find(std::uint32_t site, std::uint32_t supplier) override {
    const SiteTreeView& tree = arcs_.tree;
    const double cost = tree.cost(tree.demand_points[site], tree.entry_of_supplier[supplier]);
    return cost <= arcs_.radius ? std::optional(cost) : std::nullopt;
  }

 private:
  const ArcsView& arcs_;
};

// Each box of the tree has the highest key below it, so a search skips what is spent.
class PlaceReach final : public ReachIndex {
 public:
  explicit PlaceReach(const ArcsView& arcs)
      : arcs_(arcs),
        squared_reach_(smaller(arcs.radius * arcs.radius * (1 + 1e-15) + 1e-300, kLargestDouble)),
        keys_(arcs.tree.first_entry(arcs.tree.levels, 0), std::numeric_limits<int>::min()) {}

  void reset(const std::vector<std::int32_t>& keys) override {
    const SiteTreeView& tree = arcs_.tree;
    for (std::uint32_t j = 0; j < arcs_.suppliers; ++j) keys_[tree.entry_of_supplier[j]] = keys[j];
    for (int level = 0; level + 1 < tree.levels; ++level) {
      const std::uint32_t groups = tree.first_group[level + 1] - tree.first_group[level];
      for (std::uint32_t group = 0; group < groups; ++group) refresh_parent(level, group);
    }
  }

  void lower(std::uint32_t supplier, std::int32_t key) override {
    std::uint32_t entry = arcs_.tree.entry_of_supplier[supplier];
    keys_[entry] = key;
    for (int level = 0; level + 1 < arcs_.tree.levels; ++level) {
      entry /= kFanOut;
      if (!refresh_parent(level, entry)) return;
    }
  }

  std::optional<Found> find(std::uint32_t site, std::int32_t least_key) override {
    std::optional<Found> first;
    search(arcs_.tree.demand_points[site], least_key, arcs_.tree.levels - 1, 0,
           [&](const Found& found) {
             first = found;
             return true;
           });
    return first;
  }

  void take(std::uint32_t site, std::int32_t least_key,
            const std::function<bool(const Found&)>& enough) override {
    search(arcs_.tree.demand_points[site], least_key, arcs_.tree.levels - 1, 0, enough);
  }

 private:
  // Returns whether the parent's key changed.
  bool refresh_parent(int level, std::uint32_t group) {
    const std::int32_t* below = &keys_[arcs_.tree.first_entry(level, group)];
    std::int32_t most = below[0];
    for (int entry = 1; entry < kFanOut; ++entry) most = larger(most, below[entry]);
    return std::exchange(keys_[arcs_.tree.first_entry(level + 1, 0) + group], most) != most;
  }

  // Calls `visit` on each match until it returns true.
  template <class Visit>
  bool search(const Point& from, std::int32_t least_key, int level, std::uint32_t group,
              const Visit& visit) {
    const SiteTreeView& tree = arcs_.tree;
    const std::int32_t* keys = &keys_[tree.first_entry(level, group)];
    const Squares squares = level == 0 ? squared_chords(from, tree.points[group])
                                       : squared_chords(from, tree.box_group(level, group));
    unsigned open = 0;
    for (int entry = 0; entry < kFanOut; ++entry) {
      open |= (static_cast<unsigned>(keys[entry] >= least_key) &
               static_cast<unsigned>(squares[entry] <= squared_reach_))
              << entry;
    }
    while (open != 0) {
      const int nearest = least_of(squares, open);
      open ^= 1U << nearest;
      const std::uint32_t child = group * kFanOut + nearest;
      if (level > 0) {
        if (search(from, least_key, level - 1, child, visit)) return true;
      } else {
        const double cost = distance_of_chord(std::sqrt(squares[nearest]), tree.curvature);
        if (cost <= arcs_.radius && visit(Found{tree.supplier_at[child], cost})) return true;
      }
    }
    return false;
  }

  const ArcsView& arcs_;
  double squared_reach_;            // Rounded up, and finite.
  std::vector<std::int32_t> keys_;  // By entry of the tree.
};

class PlaceArcs final : public ArcSource {
 public:
  PlaceArcs(const TransportProblem& problem, std::optional<double> radius, int threads)
      : ArcSource(problem.demand.size(), problem.supply.size(), radius), tree_(problem, threads) {
    view_.tree = tree_.view();
  }

  std::unique_ptr<CostLookup> lookup_among_all() const override {
    return std::make_unique<PlaceLookup>(view_);
  }
  std::unique_ptr<ReachIndex> reach_index() const override {
    return std::make_unique<PlaceReach>(view_);
  }

  // The row is all entries of the leaves in reach.
  void pick_arcs(std::uint32_t site, const Pick& pick, std::vector<Arc>& row) const override {
    const SiteTreeView& tree = view_.tree;
    std::vector<std::uint32_t> leaves;
    for_each_leaf(site, [&](std::uint32_t leaf) { leaves.push_back(leaf); });
    for (const std::size_t at : pick(leaves.size() * kFanOut)) {
      const std::uint32_t entry = leaves[at / kFanOut] * kFanOut + at % kFanOut;
      if (entry >= view_.suppliers) continue;
      const double cost = tree.cost(tree.demand_points[site], entry);
      if (cost <= view_.radius) row.push_back({site, tree.supplier_at[entry], cost});
    }
  }

 private:
  // Calls visit(leaf) for each of the tree's lowest groups whose box is within the radius.
  template <class Visit>
  void for_each_leaf(std::uint32_t site, const Visit& visit) const {
    const Point from = view_.tree.demand_points[site];
    const auto descend = [&](const auto& self, int level, std::uint32_t group) -> void {
      if (level == 0) return visit(group);
      for (int entry = 0; entry < kFanOut; ++entry) {
        if (chord(from, view_.tree.box_group(level, group), entry) <= view_.radius) {
          self(self, level - 1, group * kFanOut + entry);
        }
      }
    };
    descend(descend, view_.tree.levels - 1, 0);
  }

  void for_each_run(std::uint32_t site,
                    const std::function<void(const Run&)>& visit) const override {
    const SiteTreeView& tree = view_.tree;
    const Point from = tree.demand_points[site];
    for_each_leaf(site, [&](std::uint32_t leaf) {
      std::uint32_t suppliers[kFanOut];
      double costs[kFanOut];
      std::size_t count = 0;
      const std::uint32_t end = smaller((leaf + 1) * kFanOut, view_.suppliers);
      for (std::uint32_t entry = leaf * kFanOut; entry < end; ++entry) {
        suppliers[count] = tree.supplier_at[entry];
        costs[count] = tree.cost(from, entry);
        count += costs[count] <= view_.radius ? 1 : 0;
      }
      visit({suppliers, costs, count});
    });
  }

  SiteTree tree_;
};

}  // namespace

std::unique_ptr<ArcSource> place_arcs(const TransportProblem& problem, std::optional<double> radius,
                                      int threads) {
  return std::make_unique<PlaceArcs>(problem, radius, threads);
}

}  // namespace bdd
