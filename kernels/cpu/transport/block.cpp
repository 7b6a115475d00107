#include "kernels/cpu/transport/block.hpp"

#include <algorithm>
#include <utility>

#include "kernels/cpu/transport/slicing.hpp"
#include "kernels/transport/iterate.hpp"
#include "kernels/transport/step_sizes.hpp"

namespace bdd::cpu {
namespace {

std::size_t padded_count(const std::vector<std::int32_t>& slice_starts) {
  return (slice_starts.size() - 1) * kSliceWidth;
}

}  // namespace

void Block::Variable::restart() {
  now = anchor;
  pdhg = anchor;
}

Block::Block(const ShardInput& input, const std::vector<float>& scaled_capacity, std::size_t index)
    : input_(input), scaled_capacity_(scaled_capacity) {
  for (auto at = input.blocks.starts[index]; at < input.blocks.starts[index + 1]; ++at) {
    const std::uint32_t site = input.blocks.sites[at];
    Row& row = rows_.emplace_back(Row{input.demand[site], site});
    const StartFlows& start = input.start_flows;
    if (start.first_arc.empty()) continue;
    row.first_arc = static_cast<std::int32_t>(arcs_.size());
    row.length = start.first_arc[at + 1] - start.first_arc[at];
    row.unmet = start.unmet[at];
    const KeptArc* first = start.arcs.data() + start.first_arc[at];
    arcs_.insert(arcs_.end(), first, first + row.length);
  }
}

double Block::reprice(const Pricer& pricer, const std::vector<double>& prices, float primal_weight,
                      bool reset_prices, Scratch& scratch) {
  const int max_count = input_.candidates_per_site;
  const auto old_arcs = [&](const Row& row) {
    return OldArcs{arcs_.data() + row.first_arc, row.length};
  };
  scratch.arcs.resize(std::max(scratch.arcs.size(), arcs_.size() + rows_.size() * max_count));
  double bound = 0;
  std::size_t selected = 0;
  pricer.for_each_cheapest(
      0, rows_.size(),
      [&](std::size_t index) {
        const Row& row = rows_[index];
        return Pricer::Query{row.site, max_count,
                             search_limit(old_arcs(row), max_count, prices.data())};
      },
      [&](std::size_t index, const Candidate* candidates, int found) {
        Row& row = rows_[index];
        if (row.position >= 0) take_pdhg_iterate(row);
        row.length = merge_arcs(candidates, found, old_arcs(row), scratch.arcs.data() + selected);
        row.first_arc = static_cast<std::int32_t>(std::exchange(selected, selected + row.length));
        const double cheapest = cheapest_way(candidates, found, input_.unmet_cost);
        if (reset_prices) row.price = scaled_cost(cheapest, input_.cost_unit);
        bound += row.demand * cheapest;
      });
  arcs_.assign(scratch.arcs.data(), scratch.arcs.data() + selected);
  number_copies(scratch);
  lay_out(primal_weight, scratch);
  return bound;
}

void Block::take_pdhg_iterate(Row& row) {
  row.price = row_price_.pdhg[row.position];
  row.unmet = unmet_.pdhg[row.position];
  for (int k = 0, slot = first_slot(row); k < row.length; ++k, slot += kSliceWidth) {
    arcs_[row.first_arc + k].flow = flow_.pdhg[slot];
  }
}

// Gives every supplier that the block touches a copy, and each arc that copy's place.
void Block::number_copies(Scratch& s) {
  s.copy_of_supplier.resize(input_.arcs.suppliers, -1);
  s.arc_copy.resize(arcs_.size());
  s.suppliers.resize(arcs_.size() + 1);
  s.lengths.assign(arcs_.size(), 0);
  int count = 0;
  for (std::size_t arc = 0; arc < arcs_.size(); ++arc) {
    // Without a branch, which would be mispredicted at every new supplier.
    std::int32_t& known = s.copy_of_supplier[arcs_[arc].supplier];
    const bool fresh = known < 0;
    const int copy = fresh ? count : known;
    s.suppliers[count] = arcs_[arc].supplier;
    count += static_cast<int>(fresh);
    known = s.arc_copy[arc] = copy;
    ++s.lengths[copy];
  }
  s.lengths.resize(count);
  slice_by_length(s.lengths, s.copy_place, copy_slice_start_);
  copies_.resize(count);
  for (int copy = 0; copy < count; ++copy) {
    s.copy_of_supplier[s.suppliers[copy]] = -1;
    copies_[s.copy_place[copy]] = {s.suppliers[copy], 0, 0};
  }
  for (std::int32_t& copy : s.arc_copy) copy = s.copy_place[copy];
}

void Block::lay_out(float primal_weight, Scratch& s) {
  s.lengths.resize(rows_.size());
  for (std::size_t row = 0; row < rows_.size(); ++row) s.lengths[row] = rows_[row].length;
  slice_by_length(s.lengths, s.row_order, row_slice_start_);

  const int slots = row_slice_start_.back();
  for (auto* by_arc : {&arc_cost_, &arc_step_, &flow_.anchor}) by_arc->assign(slots, 0);
  arc_copy_.assign(slots, 0);
  reflected_flow_.assign(slots + 1, 0);
  column_arc_.assign(copy_slice_start_.back(), slots);
  for (auto* by_row : {&demand_, &unmet_step_, &row_step_, &unmet_.anchor, &row_price_.anchor}) {
    by_row->assign(padded_count(row_slice_start_), 0);
  }
  for (auto* by_copy : {&copy_step_, &share_, &keep_, &pull_, &copy_price_.now, &copy_price_.anchor,
                        &copy_price_.pdhg}) {
    by_copy->assign(padded_count(copy_slice_start_), 0);
  }
  s.next_entry.resize(copies_.size());
  for (int copy = 0; copy < static_cast<int>(copies_.size()); ++copy) {
    s.next_entry[copy] = copy_slice_start_[copy / kSliceWidth] + copy % kSliceWidth;
  }

  for (std::size_t index = 0; index < rows_.size(); ++index) {
    Row& row = rows_[index];
    row.position = s.row_order[index];
    const float demand = scaled_amount(row.demand, input_.amount_unit);
    float step_sum = unmet_step_[row.position] = arc_step(demand, demand, row.unmet, primal_weight);
    for (int k = 0, slot = first_slot(row); k < row.length; ++k, slot += kSliceWidth) {
      const KeptArc& arc = arcs_[row.first_arc + k];
      const int copy = s.arc_copy[row.first_arc + k];
      const float step = arc_step(demand, scaled_capacity_[arc.supplier], arc.flow, primal_weight);
      arc_copy_[slot] = copy;
      arc_cost_[slot] = scaled_cost(arc.cost, input_.cost_unit);
      arc_step_[slot] = step;
      flow_.anchor[slot] = arc.flow;
      column_arc_[s.next_entry[copy]] = slot;
      s.next_entry[copy] += kSliceWidth;
      copies_[copy].step_sum += step;
      copies_[copy].use += arc.flow;
      step_sum += step;
    }
    demand_[row.position] = demand;
    row_step_[row.position] = price_step(step_sum);
    unmet_.anchor[row.position] = row.unmet;
    row_price_.anchor[row.position] = row.price;
  }
  for (Variable* variable : {&flow_, &unmet_, &row_price_}) variable->restart();
}

void Block::start_copy(std::size_t copy, float price, float share, float keep) {
  copy_price_.now[copy] = copy_price_.anchor[copy] = copy_price_.pdhg[copy] = price;
  copy_step_[copy] = price_step(copies_[copy].step_sum);
  share_[copy] = share;
  keep_[copy] = keep;
  pull_[copy] = (1 - keep) * price;
}

void Block::exchange_copy(std::size_t copy, float multiplier) {
  share_[copy] =
      exchanged_share(share_[copy], copy_price_.pdhg[copy], multiplier, copy_step_[copy]);
  pull_[copy] = border_pull(multiplier);
}

BlockView Block::view() {
  return {static_cast<int>(row_slice_start_.size() - 1),
          static_cast<int>(copy_slice_start_.size() - 1),
          row_slice_start_.data(),
          copy_slice_start_.data(),
          arc_copy_.data(),
          arc_cost_.data(),
          arc_step_.data(),
          flow_.view(),
          reflected_flow_.data(),
          demand_.data(),
          unmet_step_.data(),
          row_step_.data(),
          unmet_.view(),
          row_price_.view(),
          scaled_cost(input_.unmet_cost, input_.cost_unit),
          column_arc_.data(),
          copy_step_.data(),
          share_.data(),
          keep_.data(),
          pull_.data(),
          copy_price_.view()};
}

BlockMeasures Block::measure() const {
  // Sums lane by lane, which the compiler may turn into vector code without changing the result.
  const auto sum = [](std::size_t count, const auto& term) {
    float lanes[kSliceWidth] = {};
    for (std::size_t first = 0; first < count; first += kSliceWidth) {
      for (int lane = 0; lane < kSliceWidth; ++lane) lanes[lane] += term(first + lane);
    }
    double total = 0;
    for (const float part : lanes) total += part;
    return total;
  };
  const auto movement = [&](const Variable& variable, const std::vector<float>& steps) {
    return sum(steps.size(), [&](std::size_t at) {
      return squared_movement(variable.pdhg[at], variable.anchor[at], steps[at]);
    });
  };
  const auto& pdhg = flow_.pdhg;
  BlockMeasures measures;
  measures.primal_movement = movement(flow_, arc_step_) + movement(unmet_, unmet_step_);
  measures.dual_movement = movement(row_price_, row_step_) + movement(copy_price_, copy_step_);
  measures.flow_arcs = sum(pdhg.size(), [&](std::size_t at) { return pdhg[at] > 0 ? 1.0F : 0.0F; });
  measures.changed_arcs = sum(pdhg.size(), [&](std::size_t at) {
    return (pdhg[at] > 0) != (flow_.anchor[at] > 0) ? 1.0F : 0.0F;
  });
  measures.cost = sum(pdhg.size(), [&](std::size_t at) { return pdhg[at] * arc_cost_[at]; }) +
                  sum(unmet_.pdhg.size(), [&](std::size_t at) { return unmet_.pdhg[at]; }) *
                      scaled_cost(input_.unmet_cost, input_.cost_unit);
  return measures;
}

void Block::write_to(Iterate& iterate, WorkingArc* arcs) const {
  for (const Row& row : rows_) {
    write_row(input_, {row.site, row.price, row.unmet}, {arcs_.data() + row.first_arc, row.length},
              arcs + row.first_arc, iterate);
  }
}

}  // namespace bdd::cpu
