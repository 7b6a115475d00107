#include "src/lp/verify.hpp"

#include "bdd/solve.hpp"
#include "src/planning/verify.hpp"

namespace bdd {

std::vector<std::string> verify(const TransportProblem& problem, const TransportResult& result,
                                int threads) {
  validate(problem);
  return planning::find_faults(problem, result, threads);
}

std::vector<std::string> verify(const LinearProgram& program, const LpResult& result) {
  validate(program);
  return lp::find_faults(program, result);
}

}  // namespace bdd
