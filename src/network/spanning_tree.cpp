#include "src/network/spanning_tree.hpp"

#include <utility>

#include "src/base/assert.hpp"

namespace bdd {

SpanningTree::SpanningTree(const std::vector<Node>& parents, std::vector<Link> links)
    : shape_(parents.size(), Shape{0, 0, 1}),
      links_(std::move(links)),
      next_(parents.size()),
      previous_(parents.size()),
      potentials_(parents.size(), 0),
      moved_(parents.size()) {
  BDD_ASSERT(!parents.empty() && parents.size() == links_.size());
  const auto count = static_cast<Node>(parents.size());
  for (Node node = count; node-- > 0;) {
    join(node, (node + 1) % count);
    BDD_ASSERT(node == 0 || parents[node] < node);
    shape_[node].parent = parents[node];
    shape_[node].last = node + shape_[node].size - 1;
    if (node != 0) shape_[parents[node]].size += shape_[node].size;
    artificial_arcs_ += links_[node].artificial ? 1 : 0;
  }
}

std::optional<std::uint32_t> SpanningTree::pivot(std::uint32_t arc, Node tail, Node head,
                                                 Int128 reduced_cost) {
  BDD_ASSERT(tail < size() && head < size() && reduced_cost < 0);
  // The cycle runs from the apex down to the tail, and from the head up again. Of the arcs that
  // limit it, the last one must leave.
  Node tail_side = tail, head_side = head, tail_block = 0, head_block = 0;
  while (tail_side != head_side) {
    if (shape_[tail_side].size < shape_[head_side].size) {
      const Link& link = links_[tail_side];
      if (link.points_up && (tail_block == 0 || link.flow < links_[tail_block].flow)) {
        tail_block = tail_side;
      }
      tail_side = parent(tail_side);
    } else {
      const Link& link = links_[head_side];
      if (!link.points_up && (head_block == 0 || link.flow <= links_[head_block].flow)) {
        head_block = head_side;
      }
      head_side = parent(head_side);
    }
  }
  if (tail_block == 0 && head_block == 0) return std::nullopt;
  const Node apex = tail_side;
  const bool head_moves =
      head_block != 0 && (tail_block == 0 || links_[head_block].flow <= links_[tail_block].flow);
  const Node top = head_moves ? head_block : tail_block;
  const Int128 flow = links_[top].flow;
  const std::uint32_t leaving = links_[top].arc;
  if (flow != 0) {
    push_flow(tail, apex, -flow);
    push_flow(head, apex, flow);
  }
  artificial_arcs_ -= links_[top].artificial ? 1 : 0;

  const Node new_top = head_moves ? head : tail;
  detach(top, apex);
  const Node last = reroot(top, new_top, Link{flow, arc, !head_moves, false});
  attach(new_top, last, head_moves ? tail : head, apex);

  const Int128 shift = head_moves ? reduced_cost : -reduced_cost;
  // From both ends at once, since each step waits for the load before it.
  Node forward = new_top, backward = last;
  for (std::uint32_t pairs = shape_[new_top].size / 2; pairs > 0; --pairs) {
    potentials_[forward] += shift;
    potentials_[backward] += shift;
    forward = next_[forward];
    backward = previous_[backward];
  }
  if (shape_[new_top].size % 2 != 0) potentials_[forward] += shift;
  if (moved_.make_room(shape_[new_top].size)) {
    for (Node node = new_top; node != next_[last]; node = next_[node]) moved_.add(node);
  }
  return leaving;
}

void SpanningTree::push_flow(Node from, Node apex, Int128 upward) {
  for (Node node = from; node != apex; node = parent(node)) {
    links_[node].flow += links_[node].points_up ? upward : -upward;
  }
}

// Takes a subtree out of the preorder and out of its ancestors' sizes.
void SpanningTree::detach(Node top, Node apex) {
  const Node before = previous_[top], last = shape_[top].last;
  join(before, next_[last]);
  for (Node node = parent(top); node != apex; node = parent(node)) {
    shape_[node].size -= shape_[top].size;
  }
  for (Node node = parent(top); shape_[node].last == last; node = parent(node)) {
    shape_[node].last = before;
  }
}

// Turns the path from `new_top` up to `top` upside down. Returns the subtree's new last node.
SpanningTree::Node SpanningTree::reroot(Node top, Node new_top, const Link& new_link) {
  // Each node on the path brings what precedes, and what follows, the subtree of the one below it.
  runs_.assign(1, {new_top, shape_[new_top].last});
  for (Node below = new_top; below != top; below = parent(below)) {
    const Node node = parent(below);
    runs_.push_back({node, previous_[below]});
    if (shape_[node].last != shape_[below].last) {
      runs_.push_back({next_[shape_[below].last], shape_[node].last});
    }
  }
  for (std::size_t k = 1; k < runs_.size(); ++k) join(runs_[k - 1].last, runs_[k].first);

  const Node last = runs_.back().last;
  const std::uint32_t total = shape_[top].size;
  // Field by field: whole structs would pass through the stack, and stall the loads behind them.
  Int128 flow = new_link.flow;
  std::uint32_t arc = new_link.arc, size = total;
  bool points_up = new_link.points_up, artificial = false;
  for (Node node = new_top, below = 0;;) {
    Link& link = links_[node];
    Shape& shape = shape_[node];
    std::swap(link.flow, flow);
    std::swap(link.arc, arc);
    std::swap(link.artificial, artificial);
    points_up = !std::exchange(link.points_up, points_up);
    size = total - std::exchange(shape.size, size);
    shape.last = last;
    const Node above = std::exchange(shape.parent, below);
    if (node == top) return last;
    below = std::exchange(node, above);
  }
}

// Makes a subtree the first child of `new_parent`.
void SpanningTree::attach(Node top, Node last, Node new_parent, Node apex) {
  shape_[top].parent = new_parent;
  join(last, next_[new_parent]);
  join(new_parent, top);
  for (Node node = new_parent; node != apex; node = parent(node)) {
    shape_[node].size += shape_[top].size;
  }
  for (Node node = new_parent; shape_[node].last == new_parent; node = parent(node)) {
    shape_[node].last = last;
  }
}

}  // namespace bdd
