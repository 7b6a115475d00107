// Takes a batch of sites down the float32 tree, level by level. Included by simd.cpp for each
// target.

using PrefilterTag = hn::CappedTag<float, 8>;
using Lengths = hn::Vec<PrefilterTag>;

// Highway 1.0's own compress copies its table at each call.
struct SetBits {
  std::uint32_t positions[256][8] = {};

  constexpr SetBits() {
    for (unsigned byte = 0; byte < 256; ++byte) {
      for (unsigned bit = 0, count = 0; bit < 8; ++bit) {
        if ((byte >> bit) % 2 != 0) positions[byte][count++] = bit;
      }
    }
  }
};
constexpr SetBits kSetBits;

// Appends first + e for each bit e of a group's mask, without a branch. May write a group too far.
HWY_INLINE int append_entries(unsigned mask, std::uint32_t first, std::uint32_t* list, int count) {
  const hn::CappedTag<std::uint32_t, 8> tag;
  for (int e = 0; e < kFanOut; e += 8) {
    const unsigned byte = (mask >> e) & 255U;
    for (int k = 0; k < 8; k += static_cast<int>(hn::Lanes(tag))) {
      const auto bits = hn::LoadU(tag, &kSetBits.positions[byte][k]);
      hn::StoreU(bits + hn::Set(tag, first + e), tag, list + count + k);
    }
    count += static_cast<int>(hwy::PopCount(byte));
  }
  return count;
}

HWY_INLINE Lengths offset(float from, const FloatPoints& to,
                          const float (FloatPoints::*axis)[kFanOut], int e) {
  return hn::Load(PrefilterTag(), to.*axis + e) - hn::Set(PrefilterTag(), from);
}

HWY_INLINE Lengths offset(float from, const FloatBoxes& to,
                          const float (FloatPoints::*axis)[kFanOut], int e) {
  const Lengths here = hn::Set(PrefilterTag(), from);
  const Lengths below_high = hn::Min(here, hn::Load(PrefilterTag(), to.high.*axis + e));
  return hn::Max(below_high, hn::Load(PrefilterTag(), to.low.*axis + e)) - here;
}

// How long a chord may be, if its arc is to beat the probe's limit. On a sphere, the series for the
// sine is cut off where it is too large, and its argument where it would turn down again.
template <bool kCurved>
HWY_INLINE Lengths reach_of(const Probe& probe, Lengths floors, float curvature) {
  const PrefilterTag tag;
  const Lengths left = hn::Set(tag, probe.limit) - floors;
  const Lengths reach = hn::Max(hn::Zero(tag), hn::Min(left, hn::Set(tag, probe.radius)));
  if (!kCurved) return reach;
  const Lengths angle = hn::Min(reach * hn::Set(tag, curvature), hn::Set(tag, 1.58F));
  const Lengths square = angle * angle;
  return reach - reach * square * (hn::Set(tag, 1.0F / 6) - square * hn::Set(tag, 1.0F / 120));
}

// The entries of a group under which an arc may beat the probe's limit.
template <bool kCurved = false, class Group>
HWY_INLINE unsigned passing(const Probe& probe, const Group& group, const float* floors,
                            float curvature = 0) {
  const PrefilterTag tag;
  unsigned mask = 0;
  for (int e = 0; e < kFanOut; e += static_cast<int>(hn::Lanes(tag))) {
    const Lengths dx = offset(probe.x, group, &FloatPoints::x, e),
                  dy = offset(probe.y, group, &FloatPoints::y, e),
                  dz = offset(probe.z, group, &FloatPoints::z, e);
    const Lengths reach = reach_of<kCurved>(probe, hn::LoadU(tag, floors + e), curvature);
    std::uint8_t bits[8] = {};
    hn::StoreMaskBits(tag, dx * dx + dy * dy + dz * dz < reach * reach, bits);
    mask |= unsigned{bits[0]} << e;
  }
  return mask;
}

template <class Group>
HWY_INLINE void prefilter_level(const Probe* probes, const Group* groups, const float* floors,
                                const Passed& above, Passed& below) {
  for (int k = 0; k < kBatch; ++k) {
    below.counts[k] = above.counts[k] > kMaxPassed ? above.counts[k] : 0;
  }
  // The masks come first, since each of them is a long chain that nothing else should wait for.
  std::uint16_t masks[Passed::kRoom];
  const int open = above.size;
  for (int at = 0; at < open; ++at) {
    const std::size_t group = above.entries[at];
    masks[at] = static_cast<std::uint16_t>(
        passing(probes[above.probes[at]], groups[group], floors + group * kFanOut));
  }
  int size = 0;
  for (int at = 0; at < open; ++at) {
    const std::uint8_t probe = above.probes[at];
    if ((below.counts[probe] += static_cast<int>(hwy::PopCount(masks[at]))) > kMaxPassed) continue;
    std::memset(below.probes + size, probe, kFanOut);
    size = append_entries(masks[at], above.entries[at] * kFanOut, below.entries, size);
  }
  below.size = size;
}

int prefilter_one_by_one(const SiteTreeView& tree, const Prefilter& prefilter, const Probe* probes,
                         int count, Passed& passed) {
  Passed spare;
  Passed *above = &passed, *below = &spare;
  if (tree.levels % 2 != 0) std::swap(above, below);
  above->size = count;
  for (int k = 0; k < kBatch; ++k) {
    above->counts[k] = 0;
    above->entries[k] = 0;
    above->probes[k] = static_cast<std::uint8_t>(k);
  }
  int opened = count;
  for (int level = tree.levels - 1; level > 0; --level) {
    prefilter_level(probes, &prefilter.boxes[tree.first_group[level] - tree.first_group[1]],
                    &prefilter.floors[tree.first_entry(level, 0)], *above, *below);
    std::swap(above, below);
    opened += above->size;
  }
  prefilter_level(probes, prefilter.points.data(), prefilter.floors.data(), *above, passed);
  return opened;
}

// The suppliers that pass a whole batch's probe, laid out as the tree's own are.
struct Shortlist {
  int size;
  std::uint32_t entries[kMaxShortlist + kFanOut];
  FloatPoints points[kMaxShortlist / kFanOut + 1];
  float floors[kMaxShortlist + kFanOut];
};

// Returns false if more than `most` entries of a level pass.
template <bool kCurved>
HWY_INLINE bool make_shortlist(const SiteTreeView& tree, const Prefilter& prefilter,
                               const Probe& probe, int most, Shortlist& list) {
  std::uint32_t spare[kMaxShortlist + kFanOut];
  std::uint32_t *above = list.entries, *below = spare;
  if (tree.levels % 2 != 0) std::swap(above, below);
  above[0] = 0;
  list.size = 1;
  for (int level = tree.levels - 1; level >= 0; --level) {
    const float* floors = &prefilter.floors[tree.first_entry(level, 0)];
    int size = 0;
    for (int at = 0; at < list.size; ++at) {
      const std::size_t group = above[at];
      const auto test = [&](const auto& places) {
        return passing<kCurved>(probe, places, floors + group * kFanOut, prefilter.curvature);
      };
      const unsigned mask =
          level == 0 ? test(prefilter.points[group])
                     : test(prefilter.boxes[tree.first_group[level] - tree.first_group[1] + group]);
      size = append_entries(mask, above[at] * kFanOut, below, size);
      if (size > most) return false;
    }
    list.size = size;
    std::swap(above, below);
  }
  list.points[list.size / kFanOut] = {};
  std::fill_n(list.floors + list.size, kFanOut, std::numeric_limits<float>::max());
  for (int at = 0; at < list.size; ++at) {
    const std::uint32_t entry = list.entries[at];
    for (const auto axis : {&FloatPoints::x, &FloatPoints::y, &FloatPoints::z}) {
      (list.points[at / kFanOut].*axis)[at % kFanOut] =
          (prefilter.points[entry / kFanOut].*axis)[entry % kFanOut];
    }
    list.floors[at] = prefilter.floors[entry];
  }
  return true;
}

template <bool kCurved>
HWY_INLINE void prefilter_shortlist(const Shortlist& list, float curvature, const Probe* probes,
                                    int count, Passed& passed) {
  int size = 0;
  for (int k = 0; k < count; ++k) {
    const int first = size;
    const Probe probe = probes[k];
    for (int at = 0; at < list.size && size - first <= kMaxPassed; at += kFanOut) {
      const unsigned mask =
          passing<kCurved>(probe, list.points[at / kFanOut], list.floors + at, curvature);
      size = append_entries(mask, at, passed.entries, size);
    }
    passed.counts[k] = size - first;
    if (passed.counts[k] > kMaxPassed) size = first;
    for (int at = first; at < size; at += kFanOut) std::memset(passed.probes + at, k, kFanOut);
  }
  for (int at = 0; at < size; ++at) passed.entries[at] = list.entries[passed.entries[at]];
  passed.size = size;
}

bool prefilter_together(const SiteTreeView& tree, const Prefilter& prefilter, const Probe& all,
                        int longest_list, const Probe* probes, int count, Passed& passed) {
  // Below this angle, a chord is too nearly its arc for the difference to rule out much.
  const bool curved = std::min(all.limit, all.radius) * prefilter.curvature > 0.02F;
  Shortlist list;
  if (curved) {
    if (!make_shortlist<true>(tree, prefilter, all, longest_list, list)) return false;
    prefilter_shortlist<true>(list, prefilter.curvature, probes, count, passed);
  } else {
    if (!make_shortlist<false>(tree, prefilter, all, longest_list, list)) return false;
    prefilter_shortlist<false>(list, 0, probes, count, passed);
  }
  return true;
}

// Gives the same bits as SiteTreeView::cost.
void cost_passed(const SiteTreeView& tree, const Point* from, const Passed& passed, double* costs) {
  const int size = passed.size;
  const double curvature = tree.curvature;
  double longest = 0;
  for (int at = 0; at < size; ++at) {
    const std::uint32_t entry = passed.entries[at];
    costs[at] = squared_chord(from[passed.probes[at]], tree.points[entry / kFanOut],
                              static_cast<int>(entry % kFanOut));
    longest = larger(longest, costs[at]);
  }
  if (is_short_chord(std::sqrt(longest), curvature)) {
#pragma omp simd
    for (int at = 0; at < size; ++at)
      costs[at] = distance_of_short_chord(std::sqrt(costs[at]), curvature);
  } else {
    for (int at = 0; at < size; ++at)
      costs[at] = distance_of_chord(std::sqrt(costs[at]), curvature);
  }
}
