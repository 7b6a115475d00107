#pragma once

#include "src/lp/rounds/packing.hpp"
#include "src/lp/rounds/scaling.hpp"
#include "src/lp/rounds/slicing.hpp"
#include "src/ranks/rank_peers.hpp"

namespace bdd::lp {

constexpr std::uint32_t kNoLine = ~std::uint32_t{0};

// One rank's part of a working set, cut into blocks. In a single block, no line is shared.
struct Cut {
  const std::vector<std::uint8_t>&working_columns, &working_rows;
  const Pieces& pieces;
  std::vector<std::uint32_t> block_starts;  // From `pack`.
  RankPeers* peers = nullptr;               // If other ranks have blocks too.

  std::size_t blocks() const { return block_starts.size() - 1; }
  bool is_single_block() const { return blocks() == 1 && peers == nullptr; }
  bool has_first_block() const { return peers == nullptr || peers->is_first(); }
};

// Collects each block's working entries, times the reaches of their row and column.
class Gatherer {
 public:
  Gatherer(const SparseMatrix& matrix, int threads) : matrix_(matrix), scratch_(threads) {}

  // Once for a cut; then its blocks may be gathered side by side.
  void prepare(const Cut& cut, const Scaling& scaling);
  // What it returns holds until that thread's next call.
  BlockEntries& gather(const Cut& cut, const Scaling& scaling, std::size_t block, int thread);

 private:
  struct SharedEntry {
    std::uint32_t column, row;
    double value;
  };
  struct alignas(64) Scratch {
    BlockEntries block;
    std::vector<std::uint32_t> line_of_row;
  };

  std::vector<std::vector<SharedEntry>> deal_shared_columns(const Cut& cut) const;

  const SparseMatrix& matrix_;
  std::vector<float> row_reaches_;                        // Zero for a row that rests.
  std::vector<std::vector<SharedEntry>> shared_entries_;  // By block.
  std::vector<Scratch> scratch_;                          // By thread.
};

}  // namespace bdd::lp
