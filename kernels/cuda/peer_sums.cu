#include "kernels/cuda/peer_sums.cuh"

namespace bdd::cuda {

void PeerSums::bind(Peers* peers, const Peers::Common& common) {
  peers_ = peers;
  lines_.size = 0;
  if (common.lines.empty()) return;
  stream_.upload(arena_, copies_, common.copies);
  stream_.upload(arena_, lines_, common.lines);
  arena_.fit(terms_, copies_.size);
  arena_.fit(sums_, lines_.size);
}

void PeerSums::run(Span<float> terms, Span<float> sums, Span<int> position_of) {
  if (!any()) return;
  const Span<std::uint32_t> copies = copies_, lines = lines_;
  const Span<float> common_terms = terms_, common_sums = sums_;
  stream_.for_each(copies.size, [=] __device__(int k) {
    const auto copy = static_cast<int>(copies[k]);
    common_terms[k] = terms[position_of.size > 0 ? position_of[copy] : copy];
  });
  sent_sums_.send(stream_, peers_->add_up(stream_.download(common_terms)), common_sums);
  stream_.for_each(lines.size, [=] __device__(int k) { sums[lines[k]] = common_sums[k]; });
}

}  // namespace bdd::cuda
