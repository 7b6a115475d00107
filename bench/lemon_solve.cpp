// Solves an instance with LEMON's network simplex, and prints the time of `run()` alone as JSON.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <exception>

#include "bdd/io.hpp"
#include "bench/lemon_network.hpp"

namespace {

double amount_scale(const bdd::TransportProblem& problem) {
  const auto whole = [](const bdd::Sites& sites) {
    return std::all_of(sites.amounts.begin(), sites.amounts.end(),
                       [](double amount) { return amount == std::floor(amount); });
  };
  return whole(problem.demand) && whole(problem.supply) ? 1 : 1e9;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 4)
    throw std::invalid_argument("usage: lemon-solve INSTANCE balanced|inequality SECONDS");
  using bdd::peer::Form;
  const Form form = std::string_view(argv[2]) == "balanced" ? Form::balanced : Form::inequality;
  const bdd::TransportProblem problem = bdd::read_transport_problem(argv[1]);
  bdd::peer::LemonNetwork network(problem, bdd::list_arcs(problem), {amount_scale(problem)}, form);
  alarm(static_cast<unsigned>(std::ceil(std::stod(argv[3]))));
  const auto start = std::chrono::steady_clock::now();
  const bool feasible = network.run();
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  fmt::print("{{\"objective\": {}, \"seconds\": {}}}\n",
             feasible ? fmt::to_string(network.objective()) : "null", seconds.count());
  return 0;
} catch (const std::exception& error) {
  std::ignore = std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
