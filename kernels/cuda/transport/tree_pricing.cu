#include "kernels/cuda/transport/pricing.cuh"

namespace bdd::cuda {
namespace {

constexpr int kSearchThreads = 128;

// A thread to a row. Rows of a warp are neighbours, so they mostly read the same nodes.
__global__ void __launch_bounds__(kSearchThreads, 1)
    price_tree_kernel(SiteTreeView tree, double radius, Span<double> floors,
                      Span<std::uint32_t> sites, Search search) {
  const std::size_t row = std::size_t{blockIdx.x} * kSearchThreads + threadIdx.x;
  if (row >= sites.size) return;
  const Point from = tree.demand_points[sites[row]];
  CheapestCandidates candidates(&search.candidates[row * search.max_count], search.max_count,
                                search.limits[row]);

  // For the group being visited at each level: the least value under each entry not yet taken.
  double values[kMaxTreeLevels][kFanOut];
  std::uint32_t group = 0;
  bool entering = true;
  for (int level = tree.levels - 1; level < tree.levels;) {
    const std::size_t first = tree.first_entry(level, group);
    int best = -1;
    double best_value = candidates.limit();
    for (int e = 0; e < kFanOut; ++e) {
      if (entering) {
        // Double-precision roots are slow on most cards, so the price alone is tried first.
        double value = floors[first + e];
        if (value < candidates.limit()) {
          const double length = level == 0 ? chord(from, tree.points[group], e)
                                           : chord(from, tree.box_group(level, group), e);
          value = length <= radius ? value + length : kInfinity;
        }
        values[level][e] = value;
      }
      if (values[level][e] < best_value) {
        best = e;
        best_value = values[level][e];
      }
    }
    entering = best >= 0 && level > 0;
    if (best < 0) {
      ++level;
      group /= kFanOut;
      continue;
    }
    values[level][best] = kInfinity;
    const std::uint32_t child = group * kFanOut + best;
    if (level > 0) {
      --level;
      group = child;
    } else if (const double cost = tree.cost(from, child); cost <= radius) {
      candidates.consider({cost + floors[child], cost, tree.supplier_at[child]});
    }
  }
  search.found[row] = candidates.count();
}

void set_floors(const Stream& stream, const SiteTreeView& tree, Span<double> prices,
                Span<double> floors) {
  stream.for_each(tree.first_entry(1, 0), [=] __device__(int entry) {
    const bool real = static_cast<std::size_t>(entry) < prices.size;
    floors[entry] = real ? prices[tree.supplier_at[entry]] : kInfinity;
  });
  for (int level = 1; level < tree.levels; ++level) {
    const std::size_t first = tree.first_entry(level, 0), below = tree.first_entry(level - 1, 0);
    stream.for_each(tree.first_entry(level + 1, 0) - first, [=] __device__(int entry) {
      const std::size_t children = below + std::size_t{kFanOut} * entry;
      double least = kInfinity;
      for (int e = 0; e < kFanOut && children < first; ++e) {
        least = smaller(least, floors[children + e]);
      }
      floors[first + entry] = least;
    });
  }
}

class TreePricer final : public Pricer {
 public:
  TreePricer(const ArcsView& arcs, const Model& model, const Stream& stream)
      : stream_(stream), sites_(model.site), tree_(arcs.tree), radius_(arcs.radius) {
    const SiteTreeView& host = arcs.tree;
    const std::size_t leaves = host.first_group[1];
    stream.upload(arena_, demand_points_, host.demand_points, arcs.demand_sites);
    stream.upload(arena_, supplier_at_, host.supplier_at, leaves * kFanOut);
    stream.upload(arena_, points_, host.points, leaves);
    stream.upload(arena_, boxes_, host.boxes, host.first_group[host.levels] - leaves);
    arena_.fit(floors_, host.first_entry(host.levels, 0), false);
    tree_.demand_points = demand_points_.data;
    tree_.supplier_at = supplier_at_.data;
    tree_.entry_of_supplier = nullptr;
    tree_.points = points_.data;
    tree_.boxes = boxes_.data;
  }

  void price(const Search& search) override {
    set_floors(stream_, tree_, search.prices, floors_);
    stream_.launch(price_tree_kernel,
                   {divide_up<std::size_t>(sites_.size, kSearchThreads), kSearchThreads}, tree_,
                   radius_, floors_, sites_, search);
  }

 private:
  const Stream& stream_;
  Span<std::uint32_t> sites_;
  SiteTreeView tree_;
  double radius_;
  Arena arena_;
  Span<Point> demand_points_;
  Span<std::uint32_t> supplier_at_;
  Span<PointGroup> points_;
  Span<BoxGroup> boxes_;
  Span<double> floors_;
};

}  // namespace

std::unique_ptr<Pricer> make_tree_pricer(const ArcsView& arcs, const Model& model,
                                         const Stream& stream) {
  return std::make_unique<TreePricer>(arcs, model, stream);
}

}  // namespace bdd::cuda
