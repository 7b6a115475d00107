// The search for a demand site's cheapest arcs. Included by simd.cpp for each target.

using DoubleTag = hn::CappedTag<double, 8>;
using Doubles = hn::Vec<DoubleTag>;

HWY_INLINE Doubles load(const double* from) { return hn::LoadU(DoubleTag(), from); }
HWY_INLINE Doubles all(double value) { return hn::Set(DoubleTag(), value); }

HWY_INLINE unsigned bits_of(hn::Mask<DoubleTag> mask) {
  std::uint8_t bytes[8] = {};
  hn::StoreMaskBits(DoubleTag(), mask, bytes);
  return bytes[0];
}

class TreeSearch {
 public:
  TreeSearch(const ArcsView& arcs, const double* floors, std::uint32_t site, CheapestOffers& offers)
      : tree_(arcs.tree),
        radius_(arcs.radius),
        floors_(floors),
        from_(arcs.tree.demand_points[site]),
        offers_(offers) {}

  void visit(int level, std::uint32_t group) {
    if (level == 0) return visit_points(group);
    const BoxGroup& boxes = tree_.box_group(level, group);
    const double* floors = floors_ + tree_.first_entry(level, group);
    const auto nearest = [](double from, const double* low, const double* high) HWY_ATTR {
      return hn::Max(load(low), hn::Min(all(from), load(high)));
    };
    double chords[kFanOut];
    unsigned open = 0;
    for (int e = 0; e < kFanOut; e += static_cast<int>(hn::Lanes(DoubleTag()))) {
      open |= measure(nearest(from_.x, boxes.low.x + e, boxes.high.x + e),
                      nearest(from_.y, boxes.low.y + e, boxes.high.y + e),
                      nearest(from_.z, boxes.low.z + e, boxes.high.z + e), floors + e, chords + e)
              << e;
    }
    // The most promising child goes first, so that the limit falls early.
    while (open != 0) {
      int best = 0;
      double best_value = kInfinity;
      for (unsigned rest = open; rest != 0; rest &= rest - 1) {
        const int e = __builtin_ctz(rest);
        const double value = chords[e] + floors[e];
        best = value < best_value ? e : best;
        best_value = smaller(best_value, value);
      }
      if (!(best_value < offers_.limit())) return;
      open ^= 1U << best;
      visit(level - 1, group * kFanOut + best);
    }
  }

 private:
  // Stores the chords to some points, and returns those that may beat the limit.
  HWY_INLINE unsigned measure(Doubles x, Doubles y, Doubles z, const double* prices,
                              double* chords) const {
    const Doubles dx = x - all(from_.x), dy = y - all(from_.y), dz = z - all(from_.z);
    const Doubles length = hn::Sqrt(dx * dx + dy * dy + dz * dz);
    hn::StoreU(length, DoubleTag(), chords);
    return bits_of(hn::And(length + load(prices) < all(offers_.limit()), length <= all(radius_)));
  }

  HWY_INLINE void visit_points(std::uint32_t group) {
    const PointGroup& points = tree_.points[group];
    const std::size_t first = tree_.first_entry(0, group);
    double chords[kFanOut];
    unsigned open = 0;
    for (int e = 0; e < kFanOut; e += static_cast<int>(hn::Lanes(DoubleTag()))) {
      open |= measure(load(points.x + e), load(points.y + e), load(points.z + e),
                      floors_ + first + e, chords + e)
              << e;
    }
    for (; open != 0; open &= open - 1) {
      const int e = __builtin_ctz(open);
      const double cost = distance_of_chord(chords[e], tree_.curvature);
      if (cost > radius_) continue;
      offers_.consider({cost + floors_[first + e], cost, tree_.supplier_at[first + e]});
    }
  }

  const SiteTreeView& tree_;
  const double radius_;
  const double* floors_;
  const Point from_;
  CheapestOffers& offers_;
};

void price_tree(const ArcsView& arcs, const double* floors, std::uint32_t site,
                CheapestOffers& offers) {
  TreeSearch(arcs, floors, site, offers).visit(arcs.tree.levels - 1, 0);
}

void price_table(const ArcsView& arcs, const double* prices, double least_price, std::uint32_t site,
                 CheapestOffers& offers) {
  constexpr int kRun = 16;
  const double* costs = arcs.table.costs;
  const std::uint32_t* suppliers = arcs.table.suppliers;
  const auto consider = [&](std::uint64_t arc) {
    if (costs[arc] > arcs.radius) return;
    offers.consider({costs[arc] + prices[suppliers[arc]], costs[arc], suppliers[arc]});
  };
  const hn::Rebind<std::int32_t, DoubleTag> narrow;
  const hn::RebindToSigned<DoubleTag> wide;
  const auto* indices = reinterpret_cast<const std::int32_t*>(suppliers);
  std::uint64_t arc = arcs.table.row_starts[site];
  const std::uint64_t end = arcs.table.row_starts[site + 1];
  for (; arc + kRun <= end; arc += kRun) {
    if (!(costs[arc] + least_price < offers.limit()) || costs[arc] > arcs.radius) return;
    unsigned open = 0;
    for (int e = 0; e < kRun; e += static_cast<int>(hn::Lanes(DoubleTag()))) {
      const auto index = hn::PromoteTo(wide, hn::LoadU(narrow, indices + arc + e));
      const Doubles value = load(costs + arc + e) + hn::GatherIndex(DoubleTag(), prices, index);
      open |= bits_of(value < all(offers.limit())) << e;
    }
    for (; open != 0; open &= open - 1) consider(arc + __builtin_ctz(open));
  }
  for (; arc < end; ++arc) consider(arc);
}
