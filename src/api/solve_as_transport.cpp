#include "src/api/solve_as_transport.hpp"

#include "src/model/recognise.hpp"
#include "src/transport/solve.hpp"

namespace bdd {
namespace {

CallerTerms terms_of(const Recognised& network, CallerTerms terms) {
  terms.offset = network.offset;
  terms.state = [&network, to_program = terms.state](const WarmStart& state) {
    return to_program({network.prices_of({}, state.prices), {}, network.values_of(state)});
  };
  return terms;
}

lp::Incumbent incumbent_of(const Recognised& network, const TransportResult& solved, bool exact) {
  if (solved.shortage) return {{}, network.ray_of(*solved.shortage)};
  return {
      {network.values_of(solved), network.prices_of(solved.demand_prices, solved.supplier_prices)},
      {},
      {},
      solved.status == Status::optimal && exact};
}

}  // namespace

bool solve_as_transport(const LinearProgram& program, const LinearProgram& model,
                        const Labels& given, const SolveOptions& options, Monitor& monitor,
                        LpResult& result) {
  std::optional<Recognised> network = recognise(model);
  if (!network) return false;
  if (options.on_note) options.on_note("this is a transportation problem, so it is solved exactly");
  SolveOptions by_site = options;
  if (!given.empty()) {
    network->set_regions(given);
    by_site.partition = "regions";
  }
  WarmStart start;
  if (options.warm_start != nullptr) {
    const lp::Point point = lp::start_of(program, model, options.warm_start);
    start = network->start_from(point.values, point.prices);
    by_site.warm_start = &start;
  }
  monitor.end_phase("recognise");

  TransportResult solved;
  monitor.set_terms(terms_of(*network, lp::caller_terms(program)));
  transport::solve(network->problem, {}, by_site, monitor, solved);
  monitor.set_terms(lp::caller_terms(program));

  LpResult exact = result;
  exact.transportation = exact.network = true;
  exact.status = solved.status;
  exact.device = solved.device;
  exact.partition = given.empty() ? solved.partition : "file";
  exact.blocks = solved.blocks;
  exact.block_of_variable = network->blocks_of(solved);
  const bool finished = options.method == "proximal" && !(options.gap > 0.0);
  if (const auto fault =
          lp::conclude(program, model, incumbent_of(*network, solved, finished), exact)) {
    monitor.warn("solving it again as a general LP, since as a transportation problem " + *fault);
    return false;
  }
  result = std::move(exact);
  return true;
}

}  // namespace bdd
