#pragma once

#include "kernels/cuda/runtime.cuh"
#include "kernels/transport/shard.hpp"

namespace bdd::cuda {

// What never changes in a solve. Rows are the demand sites in the order of their blocks.
struct Model {
  Span<std::uint32_t> site;  // By row, as are the next two.
  Span<int> block;
  Span<double> demand;
  Span<int> first_row;  // By block, with the total at the end.
  Span<double> capacity;
  Span<std::uint8_t> fixed;
  double unmet_cost, cost_unit, amount_unit;
  int max_count;

  __host__ __device__ std::size_t rows() const { return site.size; }
  __host__ __device__ std::size_t blocks() const { return first_row.size - 1; }
  __host__ __device__ std::size_t suppliers() const { return capacity.size; }
  __device__ bool is_fixed(std::size_t supplier) const {
    return supplier < fixed.size && fixed[supplier] != 0;
  }
};

// Kernels take these as `Model`, by value.
struct OwnedModel : Model {
  OwnedModel(const ShardInput& input, const Stream& stream) {
    const BlockList& list = input.blocks;
    std::vector<int> block_of_row;
    std::vector<double> demand_of_row;
    for (std::size_t b = 0; b < list.count(); ++b) {
      block_of_row.resize(list.starts[b + 1], static_cast<int>(b));
    }
    demand_of_row.reserve(list.sites.size());
    for (const std::uint32_t each : list.sites) demand_of_row.push_back(input.demand[each]);
    stream.upload(arena, site, list.sites);
    stream.upload(arena, block, block_of_row);
    stream.upload(arena, demand, demand_of_row);
    stream.upload(arena, first_row, std::vector<int>(list.starts.begin(), list.starts.end()));
    stream.upload(arena, capacity, input.capacity, input.arcs.suppliers);
    stream.upload(arena, fixed, input.fixed);
    unmet_cost = input.unmet_cost;
    cost_unit = input.cost_unit;
    amount_unit = input.amount_unit;
    max_count = input.candidates_per_site;
  }

  Arena arena;
};

}  // namespace bdd::cuda
