#include "src/transport/starts/site_groups.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "src/arcs/space.hpp"
#include "src/base/parallel.hpp"
#include "src/model/table_rows.hpp"

namespace bdd::transport {
namespace {

Box box_around(const PlacedSite* first, const PlacedSite* last) {
  Box box;
  for (; first != last; ++first) box.include(first->point);
  return box;
}

// Halves the sites' box, and not their number, so that no group spans a gap. Sites at one place
// make larger groups, but sharing out a group's flows takes members times flows.
void cut_into_groups(PlacedSite* first, PlacedSite* last, std::size_t size,
                     std::vector<std::uint32_t>& sizes) {
  constexpr std::ptrdiff_t kMaxAtOnePlace = 64;
  while (static_cast<std::size_t>(last - first) > size) {
    const Box box = box_around(first, last);
    double Point::*axis = box.longest_side();
    const double middle = box.low.*axis / 2 + box.high.*axis / 2;
    PlacedSite* cut = std::partition(
        first, last, [&](const PlacedSite& site) { return site.point.*axis < middle; });
    if (cut == first && last - first <= kMaxAtOnePlace) break;
    if (cut == first) cut += (last - first) / 2;
    cut_into_groups(first, cut, size, sizes);
    first = cut;
  }
  sizes.push_back(static_cast<std::uint32_t>(last - first));
}

std::vector<PlacedSite> placed_sites(const PreparedProblem& prepared, const BlockList& blocks,
                                     std::size_t block) {
  const Point* points = prepared.arcs.view().tree.demand_points;
  std::vector<PlacedSite> placed;
  placed.reserve(blocks.starts[block + 1] - blocks.starts[block]);
  for (auto at = blocks.starts[block]; at < blocks.starts[block + 1]; ++at)
    placed.push_back({points[blocks.sites[at]], blocks.sites[at]});
  return placed;
}

SiteGroups group_neighbours(const PreparedProblem& prepared, const BlockList& blocks,
                            std::size_t size) {
  SiteGroups groups{{0}, std::vector<std::uint32_t>(blocks.sites.size())};
  std::vector<std::vector<std::uint32_t>> sizes(blocks.count());
  parallel_for(blocks.count(), prepared.threads, [&](std::size_t block, int) {
    std::vector<PlacedSite> placed = placed_sites(prepared, blocks, block);
    std::vector<std::uint32_t> in_block;
    cut_into_groups(placed.data(), placed.data() + placed.size(), size, in_block);
    sizes[block] = std::move(in_block);
    for (std::size_t k = 0; k < placed.size(); ++k)
      groups.sites[blocks.starts[block] + k] = placed[k].site;
  });
  for (const auto& in_block : sizes) {
    for (const std::uint32_t count : in_block)
      groups.starts.push_back(groups.starts.back() + count);
  }
  return groups;
}

// Sites with the same two cheapest suppliers, and about the same margin between them, are alike
// near these prices. Where few share both, the cheapest alone must do.
SiteGroups group_by_costs(const PreparedProblem& prepared, const BlockList& blocks,
                          const std::vector<double>& prices, std::size_t size) {
  struct Key {
    std::uint32_t second;
    float margin;
    std::uint32_t site;
  };
  const cpu::Pricer pricer = prepared.pricer(prepared.with_closed_priced_out(prices));
  const std::uint32_t none = prepared.arcs.suppliers();
  std::vector<std::pair<std::uint32_t, Key>> found(blocks.sites.size());
  parallel_chunks(found.size(), prepared.threads, [&](const Chunk& chunk) {
    const auto ask = [&](std::size_t at) {
      return cpu::Pricer::Query{blocks.sites[at], 2, prepared.moderate_unmet_cost};
    };
    const auto take = [&](std::size_t at, const Candidate* best, int count) {
      const auto value = [&](int k) {
        return k < count ? best[k].value : prepared.moderate_unmet_cost;
      };
      const auto supplier = [&](int k) { return k < count ? best[k].supplier : none; };
      const auto margin = static_cast<float>((value(1) - value(0)) / prepared.typical_cost);
      found[at] = {supplier(0), {supplier(1), margin, blocks.sites[at]}};
    };
    pricer.for_each_cheapest(chunk.begin, chunk.end, ask, take);
  });
  // Suppliers follow the blocks' order, so that neighbours stay together.
  std::vector<std::vector<Key>> by_supplier;
  std::vector<std::uint32_t> list_of(none + 1, none + 1);
  for (const auto& [supplier, key] : found) {
    if (list_of[supplier] > none)
      list_of[supplier] = static_cast<std::uint32_t>(by_supplier.size());
    by_supplier.resize(std::max<std::size_t>(by_supplier.size(), list_of[supplier] + 1));
    by_supplier[list_of[supplier]].push_back(key);
  }
  parallel_for(by_supplier.size(), prepared.threads, [&](std::size_t list, int) {
    std::sort(by_supplier[list].begin(), by_supplier[list].end(), [](const Key& a, const Key& b) {
      return std::tie(a.second, a.margin, a.site) < std::tie(b.second, b.margin, b.site);
    });
  });
  SiteGroups groups;
  for (const std::vector<Key>& keys : by_supplier) {
    for (std::size_t next = 1; next <= keys.size(); ++next) {
      groups.sites.push_back(keys[next - 1].site);
      const std::size_t members = groups.sites.size() - groups.starts.back();
      if (next == keys.size() || members == size ||
          (members > 1 && keys[next].second != keys[next - 1].second))
        groups.starts.push_back(static_cast<std::uint32_t>(groups.sites.size()));
    }
  }
  return groups;
}

// A plain mean of the degrees would do, but for a group on both sides of the date line.
Place centre_of(const TransportProblem& problem, const std::uint32_t* first,
                const std::uint32_t* last, double total) {
  const Place origin = problem.demand.places[*first];
  Place centre = origin;
  for (const std::uint32_t* site = first; site != last; ++site) {
    const Place& place = problem.demand.places[*site];
    if (problem.geometry == Geometry::spherical && std::abs(place.x - origin.x) > 180) continue;
    const double part = problem.demand.amounts[*site] / total;
    centre.x += part * (place.x - origin.x);
    centre.y += part * (place.y - origin.y);
  }
  return centre;
}

CostTable middle_members_rows(const PreparedProblem& prepared, const SiteGroups& groups) {
  const ArcTableView& table = prepared.arcs.view().table;
  const auto middle = [&](std::size_t group) {
    return groups.sites[(groups.starts[group] + groups.starts[group + 1]) / 2];
  };
  std::vector<std::uint64_t> starts{0};
  for (std::size_t group = 0; group < groups.count(); ++group)
    starts.push_back(starts.back() + table.row_starts[middle(group) + 1] -
                     table.row_starts[middle(group)]);
  const auto rows = std::make_shared<TableRows>(std::move(starts));
  parallel_chunks(groups.count(), prepared.threads, [&](const Chunk& chunk) {
    for (std::size_t group = chunk.begin; group < chunk.end; ++group) {
      std::uint64_t from = table.row_starts[middle(group)];
      for (std::uint64_t to = rows->starts[group]; to < rows->starts[group + 1]; ++to, ++from)
        rows->set(to, table.suppliers[from], table.costs[from]);
    }
  });
  return table_of(rows, prepared.arcs.suppliers(), prepared.threads);
}

}  // namespace

SiteGroups group_sites(const PreparedProblem& prepared, const BlockList& blocks,
                       const std::vector<double>& prices) {
  const Tuning::Starts& tuning = prepared.tuning.starts;
  const std::size_t size = std::clamp(blocks.sites.size() / (prepared.open_capacity.size() + 1),
                                      tuning.min_group_size, tuning.max_group_size);
  return prepared.problem.costs ? group_by_costs(prepared, blocks, prices, size)
                                : group_neighbours(prepared, blocks, size);
}

double width_in_groups(const PreparedProblem& prepared, const BlockList& blocks) {
  constexpr std::size_t kSampledBlocks = 3;
  const auto length = [](const PlacedSite* first, std::size_t count) {
    const Box box = box_around(first, first + count);
    return chord(box.low, box.high);
  };
  double widest = 0;
  for (std::size_t sample = 0; sample < kSampledBlocks; ++sample) {
    std::vector<PlacedSite> placed =
        placed_sites(prepared, blocks, (2 * sample + 1) * blocks.count() / (2 * kSampledBlocks));
    std::vector<std::uint32_t> sizes;
    cut_into_groups(placed.data(), placed.data() + placed.size(),
                    prepared.tuning.starts.min_group_size, sizes);
    double end_to_end = 0;
    const PlacedSite* first = placed.data();
    for (const std::uint32_t size : sizes)
      end_to_end += length(std::exchange(first, first + size), size);
    if (end_to_end > 0)
      widest = std::max(widest, end_to_end / length(placed.data(), placed.size()));
    if (widest >= prepared.tuning.starts.max_thin_width) break;
  }
  return widest;
}

TransportProblem merge_sites(const PreparedProblem& prepared, const SiteGroups& groups) {
  const TransportProblem& whole = prepared.problem;
  TransportProblem merged;
  merged.demand.amounts.resize(groups.count());
  if (!whole.costs) merged.demand.places.resize(groups.count());
  parallel_chunks(groups.count(), prepared.threads, [&](const Chunk& chunk) {
    for (std::size_t group = chunk.begin; group < chunk.end; ++group) {
      const std::uint32_t *first = &groups.sites[groups.starts[group]],
                          *last = groups.sites.data() + groups.starts[group + 1];
      double total = 0;
      for (const std::uint32_t* site = first; site != last; ++site)
        total += whole.demand.amounts[*site];
      merged.demand.amounts[group] = std::min(total, kLargestNumber);
      if (!whole.costs) merged.demand.places[group] = centre_of(whole, first, last, total);
    }
  });
  merged.supply.amounts = prepared.open_capacity;
  merged.radius = whole.radius;
  if (whole.costs) {
    merged.costs = middle_members_rows(prepared, groups);
    return merged;
  }
  merged.supply.places = whole.supply.places;
  merged.geometry = whole.geometry;
  merged.kilometres = whole.kilometres;
  return merged;
}

}  // namespace bdd::transport
