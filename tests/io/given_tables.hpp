#pragma once

#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {

// Three areas and two clinics, in whatever form a test writes them.
class GivenTables : public testing::Test {
 protected:
  static constexpr const char* kAreas = "id,population\nA,120\nB,80\nC,200\n";
  static constexpr const char* kClinics = "id,capacity\nP,250\nQ,220\n";
  static constexpr const char* kPairs = "A,P,5\nA,Q,22\nB,P,14\nB,Q,9\nC,P,30\nC,Q,6\n";
  static constexpr double kOptimum = 120 * 5 + 60 * 14 + 20 * 9 + 200 * 6;
  static constexpr double kWithoutBToP = 120 * 5 + 80 * 9 + 60 * 30 + 140 * 6;

  TransportProblem read(const std::string& demand, const std::string& supply,
                        const std::string& costs = "") {
    files_.demand = scratch_.write("demand.csv", demand);
    files_.supply = scratch_.write("supply.csv", supply);
    files_.costs = costs.empty() ? "" : scratch_.write("costs.csv", costs);
    return read_tables(files_);
  }

  // Keeps the warnings of the reading and the solve.
  double optimum(const std::string& demand, const std::string& supply,
                 const std::string& costs = "") {
    const TransportResult result = solve(read(demand, supply, costs), options_);
    warnings_.clear();
    for (const std::string& warning : result.warnings) warnings_ += warning + "\n";
    return result.objective.value_or(-1);
  }

  void expect_quietly(double expected, const std::string& demand, const std::string& supply,
                      const std::string& costs = "") {
    SCOPED_TRACE(demand + supply + costs);
    EXPECT_NEAR(optimum(demand, supply, costs), expected, 1e-9 * expected);
    EXPECT_EQ(warnings_, "");
  }

  std::string error(const std::string& demand, const std::string& supply,
                    const std::string& costs = "") {
    return error_of([&] { read(demand, supply, costs); });
  }

  Scratch scratch_;
  TableFiles files_;
  SolveOptions options_;
  std::string warnings_;
};

}  // namespace bdd::test
