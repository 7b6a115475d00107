#pragma once

#include <optional>
#include <vector>

#include "kernels/cpu/pricing/pricer.hpp"
#include "src/base/parallel.hpp"
#include "src/transport/finish/working_basis.hpp"

namespace bdd::transport {

// Prices all arcs against a basis that is optimal on its working set, and adds those that would
// enter. A run of sites is passed over while no price within its reach changes.
class FullPricing {
 public:
  FullPricing(const PreparedProblem& prepared, WorkingBasis& basis);

  struct Pass {
    double unmet_cost;
    double bound = 0;  // With unmet demand at that cost.
    std::uint64_t entered = 0;
  };
  Pass run();
  // The suppliers', as of the last pass.
  const std::vector<double>& prices() const { return prices_; }

 private:
  struct Offer {
    std::uint32_t row, supplier;
    double cost;
  };

  // What the last look at a chunk of rows found.
  struct Findings {
    double bound = 0, highest_price = 0;
    std::vector<Offer> offers;
    std::vector<std::uint32_t> overpaying;  // Resting rows that would do better unserved.
    std::optional<cpu::Pricer::Ball> ball;
  };

  bool still_hold(const Findings& findings) const;
  Findings price_chunk(const Chunk& chunk);

  const PreparedProblem& prepared_;
  WorkingBasis& basis_;
  cpu::Pricer pricer_;
  cpu::Pricer changed_;  // Of the suppliers whose price has changed, each at the lower of the two.
  std::vector<double> prices_;
  std::optional<double> unmet_cost_;
  std::vector<int> max_counts_;  // By row.
  std::vector<Findings> findings_;
};

}  // namespace bdd::transport
