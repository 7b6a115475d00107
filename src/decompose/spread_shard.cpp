#include "src/decompose/spread_shard.hpp"

#include <algorithm>
#include <optional>

#include "kernels/transport/iterate.hpp"
#include "src/decompose/transport_part.hpp"

namespace bdd {
namespace {

class SpreadShard final : public TransportShard {
 public:
  SpreadShard(ShardInput input, const Device& device)
      : input_(std::move(input)), parts_(*device.ranks()), ranks_(parts_.ranks) {
    const std::vector<std::uint32_t>& starts = input_.blocks.starts;
    std::vector<std::size_t> sites(input_.blocks.count());
    for (std::size_t b = 0; b < sites.size(); ++b) sites[b] = starts[b + 1] - starts[b];
    runs_ = runs_for_ranks(sites, ranks_.count());
    for (int rank = count() - 1; rank >= 0; --rank) {
      Message message = rank > 0 ? parts_.order(Order::open_transport) : Message();
      device.describe(message);
      TransportPart::describe(input_, runs_[rank], runs_[rank + 1], count(), message);
      rank > 0 ? ranks_.send(rank, std::move(message)) : void(own_.emplace(message, ranks_));
      ranks_.flush();
    }
    input_.start_flows = {};
  }

  // The ranks' exchange follows their steps at once, which saves an order.
  void take_steps(const Round& round) override {
    ranks_.count_as_round([&] { tell(Order::take_round, round); });
    obey(Order::take_round, round);
  }
  void add_terms() override {}
  void apply_sums() override {}

  std::vector<BlockMeasures> measure() override {
    std::vector<std::vector<BlockMeasures>> by_rank;
    for (Message& reply : ask(Order::measure)) reply.take_into(by_rank.emplace_back());
    return joined(by_rank);
  }

  PricingReport price_and_restart(const std::vector<double>& primal_weights) override {
    std::vector<Message> replies = ask(Order::reprice, primal_weights);
    auto report = replies[0].take<PricingReport>();
    for (int rank = 1; rank < count(); ++rank)
      report.border_rows += replies[rank].take<PricingReport>().border_rows;
    return report;
  }

  void set_prices(const std::vector<double>& prices) override {
    tell(Order::set_prices, prices);
    obey(Order::set_prices, prices);
  }

  // A rank has a supplier's whole use, or none if its blocks do not touch it.
  std::vector<double> supplier_use() override {
    std::vector<double> use(input_.arcs.suppliers, 0);
    for (Message& reply : ask(Order::supplier_use)) {
      const auto [theirs, size] = reply.take_list<double>();
      for (std::size_t j = 0; j < size; ++j) use[j] = std::max(use[j], theirs[j]);
    }
    return use;
  }

  std::vector<double> prices() override { return own_->prices(); }

  Iterate iterate() override {
    Iterate whole = empty_iterate(input_, 0, prices());
    const std::uint32_t* sites = input_.blocks.sites.data();
    for (Message& reply : ask(Order::iterate)) {
      Iterate part;
      reply.take_into(part.arcs, part.unmet, part.site_prices);
      for (WorkingArc& arc : part.arcs) arc.site = sites[arc.site];
      whole.arcs.insert(whole.arcs.end(), part.arcs.begin(), part.arcs.end());
      for (std::size_t row = 0; row < part.unmet.size(); ++row, ++sites) {
        whole.unmet[*sites] = part.unmet[row];
        whole.site_prices[*sites] = part.site_prices[row];
      }
    }
    return whole;
  }

 private:
  int count() const { return static_cast<int>(runs_.size() - 1); }

  template <class... Items>
  void tell(Order order, const Items&... items) {
    send_to_others(ranks_, count(), parts_.order(order, items...));
  }
  template <class... Items>
  Message obey(Order order, const Items&... items) {
    Message details = Message::of(items...);
    return own_->obey(order, details);
  }
  // Returns the replies by rank.
  template <class... Items>
  std::vector<Message> ask(Order order, const Items&... items) {
    tell(order, items...);
    std::vector<Message> replies(count());
    replies[0] = obey(order, items...);
    for (int rank = 1; rank < count(); ++rank) replies[rank] = ranks_.receive(rank);
    return replies;
  }

  ShardInput input_;
  RemoteParts parts_;
  Ranks& ranks_;
  std::vector<std::size_t> runs_;
  std::optional<TransportPart> own_;
};

}  // namespace

std::unique_ptr<TransportShard> spread_shard(ShardInput input, const Device& device) {
  return std::make_unique<SpreadShard>(std::move(input), device);
}

}  // namespace bdd
