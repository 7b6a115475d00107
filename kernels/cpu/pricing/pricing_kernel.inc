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

HWY_INLINE int double_lanes() { return static_cast<int>(hn::Lanes(DoubleTag())); }

class TreeSearch {
 public:
  TreeSearch(const ArcsView& arcs, const double* floors, std::uint32_t site,
             CheapestCandidates& candidates)
      : tree_(arcs.tree),
        radius_(arcs.radius),
        floors_(floors),
        from_(arcs.tree.demand_points[site]),
        candidates_(candidates) {}

  // The most promising child goes first, so that the limit falls early.
  void search_best_first(int level, std::uint32_t group) {
    unsigned open = within_limit(level, group);
    if (level == 0) {
      for (; open != 0; open &= open - 1) consider(group * kFanOut + __builtin_ctz(open));
      return;
    }
    const double* floors = floors_ + tree_.first_entry(level, group);
    double values[kFanOut];
    for (int e = 0; e < kFanOut; e += double_lanes()) {
      const Doubles chords = hn::Sqrt(squared_chords(tree_.box_group(level, group), e));
      hn::StoreU(chords + load(floors + e), DoubleTag(), values + e);
    }
    while (open != 0) {
      int best = 0;
      double best_value = kInfinity;
      for (unsigned rest = open; rest != 0; rest &= rest - 1) {
        const int e = __builtin_ctz(rest);
        best = values[e] < best_value ? e : best;
        best_value = smaller(best_value, values[e]);
      }
      if (!(best_value < candidates_.limit())) return;
      open ^= 1U << best;
      search_best_first(level - 1, group * kFanOut + best);
    }
  }

 private:
  HWY_INLINE Doubles squared_chords(Doubles x, Doubles y, Doubles z) const {
    const Doubles dx = x - all(from_.x), dy = y - all(from_.y), dz = z - all(from_.z);
    return dx * dx + dy * dy + dz * dz;
  }

  HWY_INLINE Doubles squared_chords(const PointGroup& to, int e) const {
    return squared_chords(load(to.x + e), load(to.y + e), load(to.z + e));
  }

  HWY_INLINE Doubles squared_chords(const BoxGroup& to, int e) const {
    return squared_chords(hn::Max(load(to.low.x + e), hn::Min(all(from_.x), load(to.high.x + e))),
                          hn::Max(load(to.low.y + e), hn::Min(all(from_.y), load(to.high.y + e))),
                          hn::Max(load(to.low.z + e), hn::Min(all(from_.z), load(to.high.z + e))));
  }

  // The entries of a group under which an arc may beat the limit. Comparing squares saves the
  // roots; the margins cover their rounding and underflow.
  template <class Group>
  HWY_INLINE unsigned within_limit(const Group& group, const double* floors) const {
    const Doubles limit = all(smaller(candidates_.limit(), 1e300) * (1 + 2e-15) + 1e-150);
    const Doubles radius = all(radius_ * (1 + 2e-15) + 1e-150);
    unsigned mask = 0;
    for (int e = 0; e < kFanOut; e += double_lanes()) {
      const Doubles reach = hn::Max(all(0), hn::Min(limit - load(floors + e), radius));
      mask |= bits_of(squared_chords(group, e) < reach * reach) << e;
    }
    return mask;
  }

  HWY_INLINE unsigned within_limit(int level, std::uint32_t group) const {
    const double* floors = floors_ + tree_.first_entry(level, group);
    return level == 0 ? within_limit(tree_.points[group], floors)
                      : within_limit(tree_.box_group(level, group), floors);
  }

  HWY_INLINE void consider(std::uint32_t entry) {
    const double cost = tree_.cost(from_, entry);
    if (cost <= radius_)
      candidates_.consider({cost + floors_[entry], cost, tree_.supplier_at[entry]});
  }

  const SiteTreeView& tree_;
  const double radius_;
  const double* floors_;
  const Point from_;
  CheapestCandidates& candidates_;
};

void price_tree(const ArcsView& arcs, const double* floors, std::uint32_t site,
                CheapestCandidates& candidates) {
  TreeSearch(arcs, floors, site, candidates).search_best_first(arcs.tree.levels - 1, 0);
}

HWY_INLINE Doubles prices_at(const double* prices, const std::uint32_t* suppliers) {
#if HWY_TARGET == HWY_AVX2
  // As in the steps, loads and blends beat AVX2's gather instruction.
  __m256d v = _mm256_broadcast_sd(prices + suppliers[0]);
  v = _mm256_blend_pd(v, _mm256_broadcast_sd(prices + suppliers[1]), 2);
  v = _mm256_blend_pd(v, _mm256_broadcast_sd(prices + suppliers[2]), 4);
  return Doubles{_mm256_blend_pd(v, _mm256_broadcast_sd(prices + suppliers[3]), 8)};
#endif
  const auto indices = hn::LoadU(hn::Rebind<std::int32_t, DoubleTag>(),
                                 reinterpret_cast<const std::int32_t*>(suppliers));
  return hn::GatherIndex(DoubleTag(), prices,
                         hn::PromoteTo(hn::RebindToSigned<DoubleTag>(), indices));
}

void price_table(const ArcsView& arcs, const double* prices, double least_price, std::uint32_t site,
                 CheapestCandidates& candidates) {
  constexpr int kRun = 16;
  const double* costs = arcs.table.costs;
  const std::uint32_t* suppliers = arcs.table.suppliers;
  const auto consider = [&](std::uint64_t arc) {
    if (costs[arc] > arcs.radius) return;
    candidates.consider({costs[arc] + prices[suppliers[arc]], costs[arc], suppliers[arc]});
  };
  std::uint64_t arc = arcs.table.row_starts[site];
  const std::uint64_t end = arcs.table.row_starts[site + 1];
  for (; arc + kRun <= end; arc += kRun) {
    if (!(costs[arc] + least_price < candidates.limit()) || costs[arc] > arcs.radius) return;
    unsigned open = 0;
    for (int e = 0; e < kRun; e += static_cast<int>(hn::Lanes(DoubleTag()))) {
      const Doubles value = load(costs + arc + e) + prices_at(prices, suppliers + arc + e);
      open |= bits_of(value < all(candidates.limit())) << e;
    }
    for (; open != 0; open &= open - 1) consider(arc + __builtin_ctz(open));
  }
  for (; arc < end; ++arc) consider(arc);
}
