#include <bdd/bdd.hpp>
#include <iostream>

int main() try {
  const bdd::TransportProblem problem = bdd::read_transport_problem("ca_instance.bin");
  bdd::SolveOptions options;
  options.device = "0";
  std::cout << bdd::summary_json(problem, bdd::solve(problem, options));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
