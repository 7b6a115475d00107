// A flow network with whole numbers in LEMON's terms, for the benchmark and the tests.
#pragma once

#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <cmath>
#include <cstdint>
#include <optional>

#include "bdd/linear_program.hpp"
#include "bdd/result.hpp"

namespace bdd::peer {

// From a program as a balanced DIMACS file gives it: each column leaves one row and enters another.
class LemonFlow {
 public:
  explicit LemonFlow(const LinearProgram& program) {
    const SparseMatrix& matrix = program.matrix;
    for (std::uint32_t node = 0; node < matrix.rows; ++node) graph_.addNode();
    for (std::uint32_t j = 0; j < matrix.columns(); ++j) {
      int ends[2] = {0, 0};
      for (auto at = matrix.starts[j]; at < matrix.starts[j + 1]; ++at)
        ends[matrix.values[at] > 0 ? 0 : 1] = static_cast<int>(matrix.indices[at]);
      graph_.addArc(Graph::nodeFromId(ends[0]), Graph::nodeFromId(ends[1]));
    }
    simplex_.emplace(graph_);
    simplex_->lowerMap(Whole{program.lower})
        .upperMap(Whole{program.upper})
        .costMap(Whole{program.cost})
        .supplyMap(Whole{program.row_upper});
  }

  Status run() {
    const Simplex::ProblemType type = simplex_->run();
    return type == Simplex::OPTIMAL      ? Status::optimal
           : type == Simplex::INFEASIBLE ? Status::infeasible
                                         : Status::unbounded;
  }
  double objective() const { return static_cast<double>(simplex_->totalCost()); }

 private:
  using Graph = lemon::SmartDigraph;
  using Simplex = lemon::NetworkSimplex<Graph, std::int64_t, std::int64_t>;

  struct Whole {
    const std::vector<double>& numbers;

    template <class Item>
    std::int64_t operator[](Item item) const {
      const double number = numbers[Graph::id(item)];
      return std::isinf(number) ? INT64_MAX : std::llround(number);
    }
  };

  Graph graph_;
  std::optional<Simplex> simplex_;
};

}  // namespace bdd::peer
