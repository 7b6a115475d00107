#include "src/decompose/transport_part.hpp"

#include <numeric>

#include "src/decompose/exchange.hpp"

namespace bdd {
namespace {

// The starts from `first` to `last`, counted from the first.
template <class Start>
std::vector<Start> rebased(const std::vector<Start>& starts, std::size_t first, std::size_t last) {
  std::vector<Start> part;
  for (std::size_t k = first; k <= last; ++k) part.push_back(starts[k] - starts[first]);
  return part;
}

template <class Item>
void put_of_sites(const Item* by_site, const std::vector<std::uint32_t>& sites, Message& message) {
  std::vector<Item> items;
  items.reserve(sites.size());
  for (const std::uint32_t site : sites) items.push_back(by_site[site]);
  message.put(items);
}

template <class Item>
void put_rows(const Item* by_arc, const std::uint64_t* row_starts,
              const std::vector<std::uint32_t>& sites, Message& message) {
  std::vector<Item> items;
  for (const std::uint32_t site : sites)
    items.insert(items.end(), by_arc + row_starts[site], by_arc + row_starts[site + 1]);
  message.put(items);
}

void put_arcs(const ArcsView& arcs, const std::vector<std::uint32_t>& sites, Message& message) {
  message.put(arcs);
  if (arcs.stored) {
    const ArcTableView& table = arcs.table;
    std::vector<std::uint64_t> starts{0};
    for (const std::uint32_t site : sites)
      starts.push_back(starts.back() + table.row_starts[site + 1] - table.row_starts[site]);
    message.put(starts);
    put_rows(table.suppliers, table.row_starts, sites, message);
    put_rows(table.costs, table.row_starts, sites, message);
    return;
  }
  const SiteTreeView& tree = arcs.tree;
  const std::size_t leaves = tree.first_group[1];
  put_of_sites(tree.demand_points, sites, message);
  message.put_list(tree.supplier_at, leaves * kFanOut);
  message.put_list(tree.entry_of_supplier, arcs.suppliers);
  message.put_list(tree.points, leaves);
  message.put_list(tree.boxes, tree.first_group[tree.levels] - leaves);
}

StartFlows flows_of_rows(const StartFlows& all, std::uint32_t first, std::uint32_t end) {
  if (all.first_arc.empty()) return {};
  return {rebased(all.first_arc, first, end),
          {all.arcs.begin() + all.first_arc[first], all.arcs.begin() + all.first_arc[end]},
          {all.unmet.begin() + first, all.unmet.begin() + end}};
}

}  // namespace

void TransportPart::describe(const ShardInput& input, std::size_t first, std::size_t end, int ranks,
                             Message& message) {
  const BlockList& blocks = input.blocks;
  const std::vector<std::uint32_t> sites(blocks.sites.begin() + blocks.starts[first],
                                         blocks.sites.begin() + blocks.starts[end]);
  const StartFlows flows =
      flows_of_rows(input.start_flows, blocks.starts[first], blocks.starts[end]);
  message.put(ranks, first, rebased(blocks.starts, first, end), flows.first_arc, flows.arcs,
              flows.unmet, input.start_prices, input.fixed, input.unmet_cost, input.cost_unit,
              input.amount_unit, input.candidates_per_site);
  put_of_sites(input.demand, sites, message);
  message.put_list(input.capacity, input.arcs.suppliers);
  put_arcs(input.arcs, sites, message);
}

TransportPart::TransportPart(Message& description, Ranks& ranks)
    : ranks_(ranks), device_(description, ranks), peers_(ranks) {
  ShardInput input;
  StartFlows& flows = input.start_flows;
  peers_.set_count(description.take<int>());
  description.take_into(first_block_, input.blocks.starts, flows.first_arc, flows.arcs, flows.unmet,
                        input.start_prices, input.fixed, input.unmet_cost, input.cost_unit,
                        input.amount_unit, input.candidates_per_site, demand_, capacity_);
  input.arcs = take_arcs(description);
  input.demand = demand_.data();
  input.capacity = capacity_.data();
  input.blocks.sites.resize(demand_.size());
  std::iota(input.blocks.sites.begin(), input.blocks.sites.end(), 0);
  input.peers = &peers_;
  blocks_ = input.blocks.count();
  exchanges_ = input.fixed.empty();
  shard_ = device_.device.make_shard(std::move(input));
}

ArcsView TransportPart::take_arcs(Message& description) {
  auto arcs = description.take<ArcsView>();
  arcs.demand_sites = static_cast<std::uint32_t>(demand_.size());
  if (arcs.stored) {
    description.take_into(row_starts_, suppliers_, costs_);
  } else {
    description.take_into(demand_points_, supplier_at_, entry_of_supplier_, points_, boxes_);
  }
  arcs.table = {row_starts_.data(), suppliers_.data(), costs_.data()};
  arcs.tree.demand_points = demand_points_.data();
  arcs.tree.supplier_at = supplier_at_.data();
  arcs.tree.entry_of_supplier = entry_of_supplier_.data();
  arcs.tree.points = points_.data();
  arcs.tree.boxes = boxes_.data();
  return arcs;
}

Message TransportPart::obey(Order order, Message& details) {
  switch (order) {
    case Order::take_round:
      shard_->advance(details.take<Round>());
      if (exchanges_) ranks_.count_as_round([&] { exchange(*shard_); });
      return {};
    case Order::measure:
      return Message::of(shard_->measure());
    case Order::reprice: {
      const double* weights = details.take_list<double>().items + first_block_;
      PricingReport report = shard_->reprice({weights, weights + blocks_});
      report.border_rows = exchanges_ ? peers_.lines_with_several_copies() : 0;
      return Message::of(report);
    }
    case Order::set_prices:
      shard_->set_prices(details.take<std::vector<double>>());
      return {};
    case Order::supplier_use:
      return Message::of(shard_->supplier_use());
    case Order::iterate: {
      const Iterate iterate = shard_->iterate();
      return Message::of(iterate.arcs, iterate.unmet, iterate.site_prices);
    }
    default:
      throw Error("internal error: an order that is not for a transportation problem");
  }
}

}  // namespace bdd
