#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "kernels/cpu/pricing/pricer.hpp"
#include "src/decompose/device.hpp"
#include "src/decompose/monitor.hpp"
#include "src/transport/prepared_problem.hpp"
#include "src/transport/restart_controller.hpp"

namespace bdd::transport {

struct BlockSolution {
  double bound = 0;                 // Valid at `prices` however well the blocks were solved.
  std::vector<double> prices, use;  // By supplier.
  std::vector<WorkingArc> flows;
};

// Solves each block's LP at given border prices: in closed form for a block of one site, and by
// warm-started PDLP steps on the device for the others.
class BlockSolver {
 public:
  BlockSolver(const PreparedProblem& prepared, const Device& device, const BlockList& blocks,
              const std::vector<std::uint8_t>& border, Monitor& monitor);

  // `multipliers` is zero off the border.
  BlockSolution solve(const std::vector<double>& multipliers);

 private:
  struct LoneSite {
    std::uint32_t site;
    int interior_suppliers;
  };

  void solve_lone_sites(BlockSolution& solution);
  void run_steps(BlockSolution& solution);
  bool is_accurate(const Iterate& point, const std::vector<double>& use) const;

  const PreparedProblem& prepared_;
  const std::vector<std::uint8_t>& border_;
  Monitor& monitor_;
  double tolerance_;
  std::vector<LoneSite> lone_sites_;
  cpu::Pricer pricer_;
  std::vector<std::uint32_t> stepped_sites_;
  std::vector<std::uint8_t> fixed_;
  std::optional<RestartController> restarts_;
  std::unique_ptr<TransportShard> shard_;
};

}  // namespace bdd::transport
