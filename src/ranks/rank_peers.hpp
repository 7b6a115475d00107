#pragma once

#include "kernels/peers.hpp"
#include "src/ranks/ranks.hpp"

namespace bdd {

// Each common line has a keeper among the ranks that have copies of it. That gets all its terms,
// adds them in the order of the blocks, and sends the sum back. No other rank hears of the line.
class RankPeers final : public Peers {
 public:
  explicit RankPeers(Ranks& ranks) : ranks_(ranks) {}

  // The first so many ranks have blocks.
  void set_count(int count) { count_ = count; }
  bool is_first() const { return ranks_.rank() == 0; }

  Common link(const std::vector<std::uint32_t>& line_of_copy, std::size_t lines) override;
  std::vector<float> add_up(const std::vector<float>& terms) override { return sums_of(terms); }
  std::vector<double> add_up(const std::vector<double>& terms) { return sums_of(terms); }
  void agree(std::vector<float>& by_line) override;
  void gather(std::vector<double>& by_block) override;

  // These are as of the last link. So that the ranks count no line twice, each leaves out those
  // that another keeps.
  bool is_kept_elsewhere(std::uint32_t line) const {
    return keeper_of_[line] != kNobody && keeper_of_[line] != ranks_.rank();
  }
  std::uint64_t lines_with_several_copies() const { return with_several_copies_; }
  // Only rank 0 knows this.
  bool has_a_copy_anywhere(std::uint32_t line) const { return holders_of_[line] > 0; }

 private:
  static constexpr int kNobody = -1;

  struct Keeper {
    int rank;
    std::size_t copies;  // The next so many of the common ones.
  };
  // A rank whose terms this one adds, which may be itself. Slots are among the totals.
  struct Client {
    int rank;
    std::vector<std::uint32_t> slot_of_term, slots;
  };

  void appoint_keepers(std::size_t lines);
  void meet_clients(const std::vector<int>& ranks, std::size_t lines);
  template <class Number>
  std::vector<Number> sums_of(const std::vector<Number>& terms);

  Ranks& ranks_;
  int count_ = 1;
  std::vector<std::uint32_t> own_lines_;
  std::vector<int> keeper_of_;
  std::vector<Keeper> keepers_;
  std::vector<Client> clients_;
  std::size_t slots_ = 0;
  std::uint64_t with_several_copies_ = 0;

  // On rank 0.
  std::vector<std::vector<std::uint32_t>> lines_of_rank_;
  std::vector<std::uint32_t> holders_of_;
};

}  // namespace bdd
