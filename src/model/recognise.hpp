#pragma once

#include <optional>

#include "bdd/linear_program.hpp"
#include "bdd/result.hpp"

namespace bdd {

// A program from `as_minimisation`, as the transportation problem that it is.
struct Recognised {
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};

  struct Row {
    std::uint32_t index;
    double sign;       // Of its entries.
    double shift = 0;  // Taken off each of a demand row's costs, so that none is negative.
  };
  // No supplier stands for unmet demand.
  struct Variable {
    std::uint32_t site, supplier;
    double cost;
  };

  TransportProblem problem;
  double offset = 0;  // The program's objective less the problem's.
  std::uint32_t rows = 0;
  std::vector<Row> demand_rows, supply_rows;  // The last supplier may have none.
  std::vector<Variable> variables;

  void set_regions(const std::vector<std::uint32_t>& block_of_variable);

  WarmStart start_from(const std::vector<double>& values, const std::vector<double>& prices) const;

  // The reverse, for a checkpoint.
  std::vector<double> values_of(const WarmStart& state) const;

  // A result in the program's terms.
  std::vector<double> values_of(const TransportResult& result) const;
  std::vector<double> prices_of(const std::vector<double>& demand_prices,
                                const std::vector<double>& supplier_prices) const;
  std::vector<double> ray_of(const Shortage& shortage) const;
  std::vector<std::uint32_t> blocks_of(const TransportResult& result) const;
};

std::optional<Recognised> recognise(const LinearProgram& model);

}  // namespace bdd
