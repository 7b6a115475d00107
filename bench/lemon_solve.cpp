// Solves an instance with LEMON's network simplex, and prints the time of `run()` alone as JSON.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <exception>

#include "bdd/io.hpp"
#include "bench/lemon_flow.hpp"
#include "bench/lemon_rules.hpp"

namespace {

double amount_scale(const bdd::TransportProblem& problem) {
  const auto whole = [](const bdd::Sites& sites) {
    return std::all_of(sites.amounts.begin(), sites.amounts.end(),
                       [](double amount) { return amount == std::floor(amount); });
  };
  return whole(problem.demand) && whole(problem.supply) ? 1 : 1e9;
}

// `run` returns whether there is an optimum.
template <class Network, class Run>
void print_timed(const Network& network, const Run& run, const char* limit) {
  alarm(static_cast<unsigned>(std::ceil(std::stod(limit))));
  const auto start = std::chrono::steady_clock::now();
  const bool solved = run();
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  fmt::print("{{\"objective\": {}, \"seconds\": {}}}\n",
             solved ? fmt::to_string(network.objective()) : "null", seconds.count());
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 4)
    throw std::invalid_argument("usage: lemon-solve INSTANCE balanced|inequality|dimacs SECONDS");
  const std::string_view name = argv[2];
  if (name == "dimacs") {
    bdd::peer::LemonFlow flow(bdd::read_linear_program(argv[1]));
    print_timed(
        flow, [&] { return flow.run() == bdd::Status::optimal; }, argv[3]);
    return 0;
  }
  using bdd::peer::Form;
  const bdd::TransportProblem problem = bdd::read_transport_problem(argv[1]);
  if (problem.rules.matter()) {
    bdd::peer::LemonRules network(problem, bdd::list_arcs(problem), {amount_scale(problem)});
    print_timed(
        network, [&] { return network.run(); }, argv[3]);
    return 0;
  }
  bdd::peer::LemonNetwork network(problem, bdd::list_arcs(problem), {amount_scale(problem)},
                                  name == "balanced" ? Form::balanced : Form::inequality);
  print_timed(
      network, [&] { return network.run(); }, argv[3]);
  return 0;
} catch (const std::exception& error) {
  std::ignore = std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
