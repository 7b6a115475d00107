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

// The entries of a group under which an arc may beat the probe's limit.
template <class Group>
HWY_INLINE unsigned passing(const Probe& probe, const Group& group, const float* floors) {
  const PrefilterTag tag;
  unsigned mask = 0;
  for (int e = 0; e < kFanOut; e += static_cast<int>(hn::Lanes(tag))) {
    const Lengths dx = offset(probe.x, group, &FloatPoints::x, e),
                  dy = offset(probe.y, group, &FloatPoints::y, e),
                  dz = offset(probe.z, group, &FloatPoints::z, e);
    const Lengths left = hn::Set(tag, probe.limit) - hn::LoadU(tag, floors + e);
    const Lengths reach = hn::Max(hn::Zero(tag), hn::Min(left, hn::Set(tag, probe.radius)));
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

void prefilter_tree(const SiteTreeView& tree, const Prefilter& prefilter, const Probe* probes,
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
  for (int level = tree.levels - 1; level > 0; --level) {
    prefilter_level(probes, &prefilter.boxes[tree.first_group[level] - tree.first_group[1]],
                    &prefilter.floors[tree.first_entry(level, 0)], *above, *below);
    std::swap(above, below);
  }
  prefilter_level(probes, prefilter.points.data(), prefilter.floors.data(), *above, passed);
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
