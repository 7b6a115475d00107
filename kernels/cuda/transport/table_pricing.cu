#include <algorithm>
#include <array>
#include <cstring>

#include "kernels/cuda/transport/pricing.cuh"

namespace bdd::cuda {
namespace {

constexpr std::size_t kArcBytes = sizeof(double) + sizeof(std::uint32_t);
constexpr std::size_t kLargestChunk = 4 << 20;  // In arcs: enough to hide the cost of a transfer.
static_assert(kMaxCandidates <= kWarp);

struct Table {
  Span<std::uint64_t> row_starts;  // By site, as is the next.
  Span<int> row_of_site;           // Negative for a site in no block.
  double radius;
};

// The arcs of a run of sites.
struct Chunk {
  std::uint32_t first_site, end_site;
  std::uint64_t first_arc;
  Span<double> costs;
  Span<std::uint32_t> suppliers;
};

// A warp to a site. It reads 32 arcs at a time, and lane k holds the k-th cheapest candidate so
// far.
__global__ void __launch_bounds__(kThreads)
    price_table_kernel(Table table, Chunk chunk, Search search) {
  const std::size_t site =
      chunk.first_site + (std::size_t{blockIdx.x} * kThreads + threadIdx.x) / kWarp;
  const int row = site < chunk.end_site ? table.row_of_site[site] : -1;
  if (row < 0) return;
  const int lane = static_cast<int>(threadIdx.x % kWarp);
  const std::uint64_t begin = table.row_starts[site] - chunk.first_arc;
  const std::uint64_t end = table.row_starts[site + 1] - chunk.first_arc;
  double limit = search.limits[row], held_value = kInfinity;
  unsigned held_arc = 0;  // Counted from the row's first.
  for (std::uint64_t first = begin; first < end; first += kWarp) {
    const double cost = first + lane < end ? chunk.costs[first + lane] : kInfinity;
    const bool in_range = cost < limit && cost <= table.radius;
    const double value = in_range ? cost + search.prices[chunk.suppliers[first + lane]] : kInfinity;
    for (unsigned open = __ballot_sync(kWholeWarp, value < limit); open != 0;) {
      const int from = __ffs(static_cast<int>(open)) - 1;
      const double offered = __shfl_sync(kWholeWarp, value, from);
      const double left_value = __shfl_up_sync(kWholeWarp, held_value, 1);
      const unsigned left_arc = __shfl_up_sync(kWholeWarp, held_arc, 1);
      if (held_value > offered) {
        const bool shifts = lane > 0 && left_value > offered;
        held_value = shifts ? left_value : offered;
        held_arc = shifts ? left_arc : static_cast<unsigned>(first - begin) + from;
      }
      limit = smaller(limit, __shfl_sync(kWholeWarp, held_value, search.max_count - 1));
      open = __ballot_sync(kWholeWarp, lane > from && value < limit);
    }
    // Costs only rise along a row, and no price is negative.
    if (__ballot_sync(kWholeWarp, in_range) != kWholeWarp) break;
  }
  const bool holds = lane < search.max_count && held_value < kInfinity;
  const int found = __popc(__ballot_sync(kWholeWarp, holds));
  if (lane == 0) search.found[row] = found;
  if (holds) {
    search.candidates[static_cast<std::size_t>(row) * search.max_count + lane] = {
        held_value, chunk.costs[begin + held_arc], chunk.suppliers[begin + held_arc]};
  }
}

class TablePricer final : public Pricer {
 public:
  TablePricer(const ShardInput& input, std::size_t memory, const Stream& stream)
      : stream_(stream), host_(input.arcs.table), sites_(input.arcs.demand_sites) {
    std::vector<int> row_of_site(sites_, -1);
    for (std::size_t row = 0; row < input.blocks.sites.size(); ++row) {
      row_of_site[input.blocks.sites[row]] = static_cast<int>(row);
    }
    stream.upload(arena_, table_.row_starts, host_.row_starts, std::size_t{sites_} + 1);
    stream.upload(arena_, table_.row_of_site, row_of_site);
    table_.radius = input.arcs.radius;

    const std::uint64_t arcs = host_.row_starts[sites_];
    if (arcs <= memory / kArcBytes) {
      stream.upload(arena_, whole_.costs, host_.costs, arcs);
      stream.upload(arena_, whole_.suppliers, host_.suppliers, arcs);
      whole_.end_site = sites_;
      return;
    }
    chunk_arcs_ = std::min(memory / kArcBytes / 2, kLargestChunk);
    for (std::uint32_t site = 0; site < sites_; ++site) {
      chunk_arcs_ = std::max(chunk_arcs_, host_.row_starts[site + 1] - host_.row_starts[site]);
    }
    ferries_ = std::make_unique<std::array<Ferry, 2>>();
    for (Ferry& ferry : *ferries_) {
      ferry.pinned = allocate_pinned(chunk_arcs_ * kArcBytes);
      arena_.fit(ferry.chunk.costs, chunk_arcs_, false);
      arena_.fit(ferry.chunk.suppliers, chunk_arcs_, false);
    }
  }

  void price(const Search& search) override {
    if (!ferries_) return launch(stream_, whole_, search);
    stream_.record(prices_ready_);
    for (Ferry& ferry : *ferries_) ferry.stream.wait_for(prices_ready_);
    const std::uint64_t* starts = host_.row_starts;
    for (std::uint32_t site = 0, turn = 0; site < sites_; ++turn) {
      const auto end = static_cast<std::uint32_t>(
          std::upper_bound(starts + site, starts + sites_ + 1, starts[site] + chunk_arcs_) -
          starts - 1);
      Ferry& ferry = (*ferries_)[turn % 2];
      send(ferry, site, end);
      launch(ferry.stream, ferry.chunk, search);
      site = end;
    }
    for (Ferry& ferry : *ferries_) {
      ferry.stream.record(ferry.done);
      stream_.wait_for(ferry.done);
    }
  }

 private:
  // While the device works on one ferry's chunk, the host loads the other.
  struct Ferry {
    Stream stream;
    Event done;
    PinnedMemory pinned;
    Chunk chunk{};
  };

  void send(Ferry& ferry, std::uint32_t first_site, std::uint32_t end_site) const {
    Chunk& chunk = ferry.chunk;
    chunk.first_site = first_site;
    chunk.end_site = end_site;
    chunk.first_arc = host_.row_starts[first_site];
    const std::size_t arcs = host_.row_starts[end_site] - chunk.first_arc;
    auto* costs = static_cast<double*>(ferry.pinned.get());
    auto* suppliers = reinterpret_cast<std::uint32_t*>(costs + arcs);
    ferry.stream.finish();
    std::memcpy(costs, host_.costs + chunk.first_arc, arcs * sizeof *costs);
    std::memcpy(suppliers, host_.suppliers + chunk.first_arc, arcs * sizeof *suppliers);
    ferry.stream.copy(chunk.costs.data, costs, arcs * sizeof *costs, cudaMemcpyHostToDevice);
    ferry.stream.copy(chunk.suppliers.data, suppliers, arcs * sizeof *suppliers,
                      cudaMemcpyHostToDevice);
  }

  void launch(const Stream& stream, const Chunk& chunk, const Search& search) const {
    const std::size_t sites = chunk.end_site - chunk.first_site;
    stream.launch(price_table_kernel, {divide_up<std::size_t>(sites, kThreads / kWarp)}, table_,
                  chunk, search);
  }

  const Stream& stream_;
  ArcTableView host_;
  std::uint32_t sites_;
  Arena arena_;
  Table table_{};
  Chunk whole_{};
  std::uint64_t chunk_arcs_ = 0;
  Event prices_ready_;
  std::unique_ptr<std::array<Ferry, 2>> ferries_;
};

}  // namespace

std::unique_ptr<Pricer> make_table_pricer(const ShardInput& input, std::size_t memory,
                                          const Stream& stream) {
  return std::make_unique<TablePricer>(input, memory, stream);
}

}  // namespace bdd::cuda
