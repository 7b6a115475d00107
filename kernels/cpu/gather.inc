// Included by simd.cpp for each target.

template <class Tag>
HWY_INLINE hn::Vec<Tag> gather(Tag tag, const float* table, const std::int32_t* indices) {
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
  // Eight loads and blends beat the gather instruction, on AMD cores above all.
  if constexpr (hn::MaxLanes(Tag()) == 8) {
    const auto one = [&](int lane) HWY_ATTR { return _mm256_broadcast_ss(table + indices[lane]); };
    const auto pair = [&](int lane)
                          HWY_ATTR { return _mm256_blend_ps(one(lane), one(lane + 1), 0xaa); };
    const auto four = [&](int lane)
                          HWY_ATTR { return _mm256_blend_ps(pair(lane), pair(lane + 2), 0xcc); };
    return {_mm256_blend_ps(four(0), four(4), 0xf0)};
  }
#endif
  return hn::GatherIndex(tag, table, hn::LoadU(hn::RebindToSigned<Tag>(), indices));
}
