#pragma once

#include "kernels/cuda/runtime.cuh"
#include "kernels/peers.hpp"

namespace bdd::cuda {

// Adds up the lines that other ranks have copies of too. Only their terms leave the card.
class PeerSums {
 public:
  explicit PeerSums(const Stream& stream) : stream_(stream) {}

  void bind(Peers* peers, const Peers::Common& common);
  bool any() const { return lines_.size > 0; }
  // Replaces those lines' sums. The terms are by copy, or else by the copies' positions.
  void run(Span<float> terms, Span<float> sums, Span<int> position_of = {});

 private:
  const Stream& stream_;
  Peers* peers_ = nullptr;
  Arena arena_;
  Span<std::uint32_t> copies_, lines_;
  Span<float> terms_, sums_;
  Parcel<float> sent_sums_;
};

}  // namespace bdd::cuda
