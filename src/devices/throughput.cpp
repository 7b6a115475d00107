#include <algorithm>
#include <cstring>

#include "bdd/devices.hpp"
#include "bdd/error.hpp"
#include "src/api/given_blocks.hpp"
#include "src/base/parallel.hpp"
#include "src/decompose/device.hpp"
#include "src/decompose/exchange.hpp"
#include "src/model/options.hpp"
#include "src/transport/blocks.hpp"
#include "src/transport/shard_input.hpp"

namespace bdd {
namespace {

constexpr int kStepsPerRound = 10;
constexpr double kSecondsPerFigure = 0.25;

// Repeats the work, after one run to warm up, for long enough to time it.
template <class Work>
double seconds_for(const Work& work) {
  work();
  const Stopwatch watch;
  double runs = 0;
  for (; runs == 0 || watch.seconds() < kSecondsPerFigure; ++runs) work();
  return watch.seconds() / runs;
}

double host_copy_bandwidth(std::size_t bytes, int threads) {
  constexpr std::size_t kPiece = 1 << 22;
  std::vector<char> from(bytes, 1), to(bytes);
  return 2.0 * static_cast<double>(bytes) / seconds_for([&] {
           parallel_for(bytes / kPiece, threads, [&](std::size_t piece, int) {
             std::memcpy(&to[piece * kPiece], &from[piece * kPiece], kPiece);
           });
         });
}

void run_rounds(TransportShard& shard, int rounds) {
  for (int round = 0; round < rounds; ++round) {
    shard.advance({kStepsPerRound});
    exchange(shard);
  }
  shard.measure();  // Waits for the device.
}

template <class Work>
Throughput::Calls calls_of(const Work& work) {
  const GpuCalls before = gpu_backend().calls_so_far();
  work();
  const GpuCalls after = gpu_backend().calls_so_far();
  return {after.launches - before.launches, after.waits - before.waits};
}

// With all that a solve asks of the device at those times.
void count_calls(TransportShard& shard, const std::vector<double>& weights, Throughput& figures) {
  figures.calls_of_a_round = calls_of([&] {
    shard.advance({kStepsPerRound});
    exchange(shard);
  });
  figures.calls_of_a_pricing = calls_of([&] {
    shard.measure();
    shard.reprice(weights);
    shard.prices();
  });
}

void time_rounds(const transport::PreparedProblem& prepared, Device device, const BlockList& blocks,
                 Throughput& figures) {
  const int rounds = figures.emulated ? 1 : 15;
  std::vector<std::uint64_t> stream_counts{0};
  if (device.card()) stream_counts = {1, 2, 4, 8, 16, 32};
  if (device.card() && prepared.options.streams) stream_counts = {*prepared.options.streams};
  const ShardInput input = transport::shard_input(prepared, blocks);
  const std::vector<double> weights(blocks.count(),
                                    transport::first_primal_weight(prepared, input));
  for (const std::uint64_t streams : stream_counts) {
    device.settings.streams = static_cast<int>(streams);
    const std::unique_ptr<TransportShard> shard = device.make_shard(input);
    shard->reprice(weights);
    for (int pricing = 0; pricing < 3; ++pricing) {
      run_rounds(*shard, rounds);
      shard->reprice(weights);
    }
    figures.working_arcs = shard->iterate().arcs.size();
    const double arc_steps = static_cast<double>(figures.working_arcs) * rounds * kStepsPerRound;
    figures.steps.push_back(
        {streams, arc_steps / seconds_for([&] { run_rounds(*shard, rounds); })});
    if (figures.emulated && streams == prepared.options.streams.value_or(GpuSettings().streams))
      count_calls(*shard, weights, figures);
    if (streams == stream_counts.back()) {
      figures.pricing_seconds = seconds_for([&] { shard->reprice(weights); });
    }
  }
}

// With one free supplier among dear ones, no row's scan can stop early.
void time_table(const transport::PreparedProblem& placed, const Device& device,
                const BlockList& blocks, Throughput& figures) {
  TransportProblem problem = placed.problem;
  problem.costs = list_arcs(placed.problem, placed.threads);
  const auto arcs = arcs_of(problem, threads_of(placed.options));
  const transport::PreparedProblem prepared(problem, *arcs, placed.options, placed.limits);
  ShardInput input = transport::shard_input(prepared, blocks);
  std::fill(input.start_prices.begin() + 1, input.start_prices.end(), 1e3 * prepared.typical_cost);
  const std::vector<double> weights(blocks.count(), 1);
  const std::unique_ptr<TransportShard> shard = device.make_shard(input);
  figures.table_bytes = 12 * problem.costs->arcs();
  figures.table_bytes_per_second =
      static_cast<double>(figures.table_bytes) / seconds_for([&] { shard->reprice(weights); });
}

}  // namespace

Throughput measure_throughput(const TransportProblem& problem, const SolveOptions& options) {
  validate(options);
  validate(problem);
  const Limits none;
  const auto arcs = arcs_of(problem, threads_of(options));
  const transport::PreparedProblem prepared(problem, *arcs, options, none);
  if (prepared.amounts.total_demand == 0 || problem.supply.size() == 0) {
    throw InputError("a benchmark needs demand and suppliers");
  }
  const Device device(options);
  const BlockList blocks =
      transport::choose_blocks(prepared, device, read_given_blocks(problem, options)).with_demand;
  Throughput figures;
  figures.device = device.name();
  figures.emulated = device.card() && device.card()->emulated;
  figures.blocks = blocks.count();
  const std::size_t copied = figures.emulated ? 1 << 22 : 1 << 28;  // Beyond any cache.
  try {
    time_rounds(prepared, device, blocks, figures);
    time_table(prepared, device, blocks, figures);
    figures.copy_bytes_per_second =
        device.card() ? gpu_backend().copy_bandwidth(device.settings.device, copied)
                      : host_copy_bandwidth(copied, prepared.threads);
  } catch (const GpuFailure& failure) {
    throw DeviceError(failure.what());
  }
  return figures;
}

}  // namespace bdd
