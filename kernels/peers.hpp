#pragma once

#include <cstdint>
#include <vector>

namespace bdd {

// The blocks on other ranks, as a shard meets them. Each rank has a run of the blocks, and all make
// the same calls. A line is a row or a column, and a copy is one block's part in a line.
class Peers {
 public:
  // The lines that this rank has in common with another, and its copies of them.
  struct Common {
    std::vector<std::uint32_t> copies, lines;
  };

  virtual ~Peers() = default;

  // At each restart. The copies of a line must come in the order of their blocks.
  virtual Common link(const std::vector<std::uint32_t>& line_of_copy, std::size_t lines) = 0;
  // From a term for each common copy to a sum for each common line: over all ranks, in the order of
  // the blocks.
  virtual std::vector<float> add_up(const std::vector<float>& terms) = 0;
  // Gives each line the value that it has on a rank with a copy of it, or else on rank 0.
  virtual void agree(std::vector<float>& by_line) = 0;
  // On rank 0, appends the other ranks' values.
  virtual void gather(std::vector<double>& by_block) = 0;
};

}  // namespace bdd
