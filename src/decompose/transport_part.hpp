#pragma once

#include "src/decompose/device.hpp"
#include "src/ranks/orders.hpp"
#include "src/ranks/rank_peers.hpp"

namespace bdd {

// One rank's blocks of a transportation problem. It has all suppliers, but only its own demand
// sites and their arcs, and numbers those in the order of the blocks.
class TransportPart final : public RankPart {
 public:
  // The blocks from `first` up to `end`, where so many ranks have some.
  static void describe(const ShardInput& input, std::size_t first, std::size_t end, int ranks,
                       Message& message);
  // From `Device::describe`, and then the above.
  TransportPart(Message& description, Ranks& ranks);

  Message obey(Order order, Message& details) override;
  std::vector<double> prices() { return shard_->prices(); }

 private:
  ArcsView take_arcs(Message& description);

  Ranks& ranks_;
  RankDevice device_;
  RankPeers peers_;
  std::size_t first_block_ = 0, blocks_ = 0;
  bool exchanges_ = true;

  // What the shard's input points to.
  std::vector<double> demand_, capacity_, costs_;
  std::vector<std::uint64_t> row_starts_;
  std::vector<std::uint32_t> suppliers_, supplier_at_, entry_of_supplier_;
  std::vector<Point> demand_points_;
  std::vector<PointGroup> points_;
  std::vector<BoxGroup> boxes_;

  std::unique_ptr<TransportShard> shard_;
};

}  // namespace bdd
