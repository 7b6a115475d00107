#include "src/network/spanning_tree.hpp"

#include <algorithm>
#include <utility>

#include "src/base/assert.hpp"
#include "src/base/memory.hpp"

namespace bdd {

SpanningTree::SpanningTree(const std::vector<Node>& parents, std::vector<Link> links,
                           const std::vector<Node>& upward)
    : leaf_links_(std::move(links)) {
  BDD_ASSERT(parents.size() == leaf_links_.size() && parents.size() == upward.size() + 1);
  // As much room for new leaves as the links have.
  anchors_.reserve(leaf_links_.capacity());
  reserve_in_huge_pages(offsets_, leaf_links_.capacity());
  anchors_.resize(parents.size());
  offsets_.resize(parents.size());

  struct Subtree {
    std::uint32_t nodes = 1, slots = 0;
  };
  std::vector<Subtree> subtrees(parents.size());
  for (const Node node : upward) {
    Subtree& own = subtrees[node];
    artificial_arcs_ += leaf_links_[node].artificial ? 1 : 0;
    own.slots += own.nodes > 1 || leaf_links_[node].artificial ? 1 : 0;
    subtrees[parents[node]].nodes += own.nodes;
    subtrees[parents[node]].slots += own.slots;
  }
  BDD_ASSERT(subtrees[0].nodes == parents.size());
  const Slot count = subtrees[0].slots + 1;
  const auto make = [&](auto& by_slot) {
    by_slot.reserve(count + count / 4);
    by_slot.resize(count);
  };
  make(node_at_);
  make(shape_);
  make(links_);
  make(potentials_);
  // Each `last` grows as the children take their places.
  shape_[0] = {0, 0, subtrees[0].nodes};
  for (auto node = upward.rbegin(); node != upward.rend(); ++node) {
    const Slot parent = anchors_[*node] = anchors_[parents[*node]];
    if (subtrees[*node].slots == 0) continue;
    const Slot slot = anchors_[*node] = shape_[parent].last + 1;
    shape_[parent].last += subtrees[*node].slots;
    shape_[slot] = {parent, slot, subtrees[*node].nodes};
    node_at_[slot] = *node;
    links_[slot] = leaf_links_[*node];
  }
  thread_in_order();
}

void SpanningTree::thread_in_order() {
  const auto count = static_cast<Slot>(node_at_.size());
  next_.resize(count);
  previous_.resize(count);
  for (Slot slot = 0; slot < count; ++slot) join(slot, slot + 1 < count ? slot + 1 : 0);
  moved_.reset(count);
}

// A resting leaf gets a slot, as its parent's first child.
SpanningTree::Slot SpanningTree::wake(Node node) {
  if (!rests(node)) return anchors_[node];
  const auto slot = static_cast<Slot>(node_at_.size());
  const Slot parent = std::exchange(anchors_[node], slot), after = next_[parent];
  node_at_.push_back(node);
  shape_.push_back({parent, slot, 1});
  links_.push_back(leaf_links_[node]);
  potentials_.push_back(potentials_[parent] + std::exchange(offsets_[node], 0));
  next_.push_back(after);
  previous_.push_back(parent);
  next_[parent] = previous_[after] = slot;
  replace_last(parent, parent, slot);
  moved_.add_slot(slot);
  return slot;
}

void SpanningTree::rest(Slot slot) {
  const Node node = node_at_[slot];
  anchors_[node] = above(slot);
  offsets_[node] = potentials_[slot] - potentials_[above(slot)];
  leaf_links_[node] = links_[slot];
}

void SpanningTree::drop_last_slot() {
  const auto slot = static_cast<Slot>(node_at_.size() - 1);
  rest(slot);
  moved_.drop_slot(slot, above(slot));
  replace_last(above(slot), slot, previous_[slot]);
  join(previous_[slot], next_[slot]);
  node_at_.pop_back();
  shape_.pop_back();
  links_.pop_back();
  potentials_.pop_back();
  next_.pop_back();
  previous_.pop_back();
}

void SpanningTree::replace_last(Slot from, Slot old_last, Slot new_last) {
  for (Slot slot = from; shape_[slot].last == old_last; slot = above(slot)) {
    shape_[slot].last = new_last;
  }
}

SpanningTree::Node SpanningTree::add_leaf(Node parent, const Link& link, Int128 cost) {
  BDD_ASSERT(parent < size() && link.flow > 0 && !link.artificial);
  const Slot anchor = wake(parent);
  for (Slot slot = anchor; slot != 0; slot = above(slot)) ++shape_[slot].size;
  ++shape_[0].size;
  anchors_.push_back(anchor);
  offsets_.push_back(link.points_up ? -cost : cost);
  leaf_links_.push_back(link);
  return static_cast<Node>(size() - 1);
}

void SpanningTree::compact() {
  std::vector<Slot> kept{0}, number_of(node_at_.size(), 0);
  for (Slot slot = next_[0]; slot != 0; slot = next_[slot]) {
    if (may_rest(slot)) {
      rest(slot);
    } else {
      number_of[slot] = static_cast<Slot>(kept.size());
      kept.push_back(slot);
    }
  }
  for (Slot& anchor : anchors_) anchor = number_of[anchor];
  const auto keep = [&](auto& by_slot) {
    std::remove_reference_t<decltype(by_slot)> compacted;
    compacted.reserve(by_slot.capacity());
    for (const Slot slot : kept) compacted.push_back(by_slot[slot]);
    by_slot = std::move(compacted);
  };
  keep(node_at_);
  keep(shape_);
  keep(links_);
  keep(potentials_);
  const auto count = static_cast<Slot>(kept.size());
  for (Slot slot = 0; slot < count; ++slot) {
    shape_[slot].parent = number_of[above(slot)];
    shape_[slot].last = slot;
  }
  for (Slot slot = count; slot-- > 0;) {
    shape_[above(slot)].last = std::max(shape_[above(slot)].last, shape_[slot].last);
    potentials_[slot] -= potentials_[0];
  }
  thread_in_order();
}

// Of the arcs that limit the cycle, the last one must leave.
template <bool kBounded>
SpanningTree::Cycle SpanningTree::find_cycle(Slot tail, Slot head, Int128 entering_capacity,
                                             const Int128* capacities) const {
  Slot tail_block = 0, head_block = 0;
  Int128 tail_room = kUnlimited, head_room = kUnlimited;
  const auto room_of = [&](const Link& link, bool backwards) {
    if (backwards) return link.flow;
    return kBounded && !link.artificial ? capacities[link.arc] - link.flow : kUnlimited;
  };
  while (tail != head) {
    if (shape_[tail].size < shape_[head].size) {
      const Link& link = links_[tail];
      if ((kBounded || link.points_up) && room_of(link, link.points_up) < tail_room) {
        tail_room = room_of(link, link.points_up);
        tail_block = tail;
      }
      tail = above(tail);
    } else {
      const Link& link = links_[head];
      if ((kBounded || !link.points_up) && room_of(link, !link.points_up) <= head_room) {
        head_room = room_of(link, !link.points_up);
        head_block = head;
      }
      head = above(head);
    }
  }
  if (head_room <= std::min(tail_room, entering_capacity))
    return {head_room, tail, head_block, true};
  if (entering_capacity <= tail_room) return {entering_capacity, tail, 0, false};
  return {tail_room, tail, tail_block, false};
}

std::optional<SpanningTree::Leaving> SpanningTree::pivot(std::uint32_t arc, Node tail_node,
                                                         Node head_node, Int128 reduced_cost,
                                                         const Int128* capacities) {
  BDD_ASSERT(tail_node < size() && head_node < size() && reduced_cost < 0);
  const std::size_t slots_before = node_at_.size();
  const Slot tail = wake(tail_node), head = wake(head_node);
  const auto [flow, apex, top, head_moves] =
      capacities != nullptr ? find_cycle<true>(tail, head, capacities[arc], capacities)
                            : find_cycle<false>(tail, head, kUnlimited, nullptr);
  if (flow > kUnlimited / 2) return std::nullopt;
  if (flow != 0) {
    push_flow(tail, apex, -flow);
    push_flow(head, apex, flow);
  }
  Leaving leaving{arc, true};
  if (top != 0) {
    leaving = {links_[top].arc, links_[top].flow != 0};
    artificial_arcs_ -= links_[top].artificial ? 1 : 0;

    const Slot new_top = head_moves ? head : tail;
    detach(top, apex);
    const Slot last = reroot(top, new_top, Link{flow, arc, !head_moves, false});
    attach(new_top, last, head_moves ? tail : head, apex);

    const Int128 shift = head_moves ? reduced_cost : -reduced_cost;
    if (shape_[new_top].size <= size() / 2) {
      shift_potentials(new_top, last, shift);
    } else {
      shift_potentials(next_[last], previous_[new_top], -shift);
    }
  }
  // A leaf that only changed its parent goes back to rest at once.
  while (node_at_.size() > slots_before && may_rest(static_cast<Slot>(node_at_.size() - 1)))
    drop_last_slot();
  return leaving;
}

void SpanningTree::push_flow(Slot from, Slot apex, Int128 upward) {
  for (Slot slot = from; slot != apex; slot = above(slot)) {
    links_[slot].flow += links_[slot].points_up ? upward : -upward;
  }
}

// Takes a subtree out of the preorder and out of its ancestors' sizes.
void SpanningTree::detach(Slot top, Slot apex) {
  const Slot before = previous_[top], last = shape_[top].last;
  join(before, next_[last]);
  for (Slot slot = above(top); slot != apex; slot = above(slot)) {
    shape_[slot].size -= shape_[top].size;
  }
  replace_last(above(top), last, before);
}

// Turns the path from `new_top` up to `top` upside down. Returns the subtree's new last node.
SpanningTree::Slot SpanningTree::reroot(Slot top, Slot new_top, const Link& new_link) {
  // Each node on the path brings what precedes, and what follows, the subtree of the one below it.
  runs_.assign(1, {new_top, shape_[new_top].last});
  for (Slot below = new_top; below != top; below = above(below)) {
    const Slot slot = above(below);
    runs_.push_back({slot, previous_[below]});
    if (shape_[slot].last != shape_[below].last) {
      runs_.push_back({next_[shape_[below].last], shape_[slot].last});
    }
  }
  for (std::size_t k = 1; k < runs_.size(); ++k) join(runs_[k - 1].last, runs_[k].first);

  const Slot last = runs_.back().last;
  const std::uint32_t total = shape_[top].size;
  // Field by field: whole structs would pass through the stack, and stall the loads behind them.
  Int128 flow = new_link.flow;
  std::uint32_t arc = new_link.arc, size = total;
  bool points_up = new_link.points_up, artificial = false;
  for (Slot slot = new_top, below = 0;;) {
    Link& link = links_[slot];
    Shape& shape = shape_[slot];
    std::swap(link.flow, flow);
    std::swap(link.arc, arc);
    std::swap(link.artificial, artificial);
    points_up = !std::exchange(link.points_up, points_up);
    size = total - std::exchange(shape.size, size);
    shape.last = last;
    const Slot parent = std::exchange(shape.parent, below);
    if (slot == top) return last;
    below = std::exchange(slot, parent);
  }
}

// Makes a subtree the first child of `parent`.
void SpanningTree::attach(Slot top, Slot last, Slot parent, Slot apex) {
  shape_[top].parent = parent;
  join(last, next_[parent]);
  join(parent, top);
  for (Slot slot = parent; slot != apex; slot = above(slot)) shape_[slot].size += shape_[top].size;
  replace_last(parent, parent, last);
}

void SpanningTree::shift_potentials(Slot first, Slot last, Int128 shift) {
  for (Slot slot = first; moved_.are_few(); slot = next_[slot]) {
    moved_.add(slot);
    if (slot == last) break;
  }
  // From both ends at once, since each step waits for the load before it.
  Int128* const potentials = potentials_.data();
  const Slot *next = next_.data(), *previous = previous_.data();
  for (; first != last; last = previous[last]) {
    potentials[first] += shift;
    if ((first = next[first]) == last) break;
    potentials[last] += shift;
  }
  potentials[last] += shift;
}

}  // namespace bdd
