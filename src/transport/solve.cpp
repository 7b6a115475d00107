#include "src/transport/solve.hpp"

#include <fmt/format.h>

#include "bdd/error.hpp"
#include "src/base/memory.hpp"
#include "src/model/options.hpp"
#include "src/transport/certificate.hpp"
#include "src/transport/data_warnings.hpp"
#include "src/transport/proximal.hpp"
#include "src/transport/starts/starts.hpp"
#include "src/transport/subgradient.hpp"

namespace bdd::transport {
namespace {

// Measured on the generated instances: the working set, its layout, and the finish's network.
constexpr double kBytesPerSite = 750;

void report_infeasible(const PreparedProblem& prepared, const Feasibility& feasibility,
                       TransportResult& result) {
  Shortage shortage = measure_shortage(prepared.problem, prepared.arcs, feasibility.short_sites);
  if (shortage.groups.empty()) throw Error("internal error: a shortage did not pass its check");
  result.status = Status::infeasible;
  result.message = explain(prepared.problem, shortage);
  result.shortage = std::move(shortage);
  result.border_rows = 0;  // A start may have counted some, but no blocks are reported.
}

Status run_method(const PreparedProblem& prepared, const Device& device, const BlockList& blocks,
                  Incumbent& incumbent, Monitor& monitor) {
  const auto method = prepared.options.method == "proximal" ? solve_proximal : solve_subgradient;
  try {
    return method(prepared, device, blocks, incumbent, monitor);
  } catch (const GpuFailure& failure) {
    const Status status = monitor.device_failed(failure);
    incumbent.repair_from_prices(prepared.limits.with_grace());
    return status;
  }
}

// The status is decided here, last, from the certificate.
void conclude(Status claimed, const Incumbent& incumbent, const Monitor& monitor,
              TransportResult& result) {
  const bool optimal = incumbent.certify(result);
  const bool holds =
      claimed == Status::optimal
          ? optimal
          : claimed != Status::gap_reached ||
                monitor.gap_reached(result.objective, result.bound.value_or(0) * (1 + kTolerance));
  if (!holds) {
    throw Error(fmt::format("internal error: the result '{}' did not pass its check (gap {})",
                            to_string(claimed), result.gap.value_or(kInfinity)));
  }
  result.status = claimed;
}

}  // namespace

void solve(const TransportProblem& problem, const Labels& given, const SolveOptions& options,
           Monitor& monitor, TransportResult& result, const Tuning& tuning, const Shared& shared) {
  require_memory(kBytesPerSite * static_cast<double>(problem.demand.size() + problem.supply.size()),
                 "the solve");
  const auto own_arcs = shared.arcs == nullptr ? arcs_of(problem, threads_of(options)) : nullptr;
  const ArcSource* arcs = own_arcs ? own_arcs.get() : shared.arcs;
  PreparedProblem prepared(problem, *arcs, options, monitor.limits(), tuning);
  if (arcs->favourites() != nullptr && prepared.warm_start != nullptr)
    prepared.tuning.suit_quick_pricing();
  Device device(options, prepared.seconds_of_rounds());
  result.unmet_cost = prepared.unmet_cost;
  result.serve_max = options.serve_max;
  monitor.end_phase("prepare");

  std::optional<SiteBlocks> chosen;
  if (shared.blocks != nullptr) chosen = *shared.blocks;
  const auto partition_sites = [&]() -> SiteBlocks& {
    if (chosen) return *chosen;
    chosen = device.with_fallback([&] { return choose_blocks(prepared, device, given); });
    monitor.end_phase("partition");
    return *chosen;
  };
  const std::optional<Start> start = device.with_fallback([&] {
    const auto blocks = [&]() -> const BlockList& { return partition_sites().with_demand; };
    return start_and_settle(prepared, device, blocks, monitor);
  });
  if (prepared.feasibility && prepared.least_unmet() > 0 && !prepared.unmet_cost &&
      !options.serve_max) {
    report_infeasible(prepared, *prepared.feasibility, result);
    if (options.method == "subgradient")
      result.message += name_short_blocks(prepared, partition_sites());
  } else {
    SiteBlocks& blocks = partition_sites();
    result.partition = blocks.partition;
    result.blocks = blocks.count;
    result.block_of_site = std::move(blocks.block_of_site);

    Incumbent incumbent(prepared);
    Status status = Status::optimal;  // With no demand, the empty plan is.
    if (prepared.feasibility && !prepared.feasibility->complete) {
      status = monitor.limits().reached().value_or(Status::interrupted);
    } else if (start) {
      status = finish_from(*start, prepared, incumbent, monitor).value();
    } else if (prepared.amounts.total_demand > 0) {
      status = device.with_fallback(
          [&] { return run_method(prepared, device, blocks.with_demand, incumbent, monitor); });
    }
    conclude(status, incumbent, monitor, result);
    monitor.record(result.objective, result.bound, status == Status::optimal);
  }
  result.device = device.name_of_worker();
  for (const std::string& warning : data_warnings(problem, *arcs, result)) monitor.warn(warning);
  monitor.end_phase("check");
}

}  // namespace bdd::transport
