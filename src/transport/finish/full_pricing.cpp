#include "src/transport/finish/full_pricing.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "src/base/sum.hpp"

namespace bdd::transport {

FullPricing::FullPricing(const PreparedProblem& prepared, WorkingBasis& basis)
    : prepared_(prepared),
      basis_(basis),
      pricer_(prepared.arcs.view(), prepared.kernels, prepared.arcs.favourites()),
      changed_(prepared.arcs.view(), prepared.kernels),
      max_counts_(basis.rows(), prepared.tuning.finish.first_candidates),
      findings_(Chunk::count(basis.rows())) {}

FullPricing::Pass FullPricing::run() {
  std::vector<double> changed = std::exchange(prices_, basis_.supplier_prices());
  const bool only_prices_changed =
      std::exchange(unmet_cost_, basis_.unmet_cost()) == basis_.unmet_cost();
  pricer_.set_prices(prices_);
  if (only_prices_changed) {
    for (std::size_t j = 0; j < changed.size(); ++j)
      changed[j] = changed[j] == prices_[j] ? kInfinity : std::min(changed[j], prices_[j]);
    changed_.set_prices(changed);
  }
  parallel_chunks(basis_.rows(), prepared_.threads, [&](const Chunk& chunk) {
    Findings& findings = findings_[chunk.index];
    if (!only_prices_changed || !still_hold(findings)) findings = price_chunk(chunk);
  });

  Sum bound = prepared_.bound_of_suppliers(prices_);
  Pass pass{basis_.unmet_cost()};
  for (const Findings& findings : findings_) {
    bound += findings.bound;
    for (const std::uint32_t row : findings.overpaying) basis_.wake(row);
    pass.entered += findings.overpaying.size();
    for (const auto& [row, supplier, cost] : findings.offers)
      pass.entered += basis_.add_if_improving(row, supplier, cost) ? 1 : 0;
  }
  pass.bound = bound.value();
  return pass;
}

// The suppliers that serve these sites are within that reach too, so their prices stand as well.
bool FullPricing::still_hold(const Findings& findings) const {
  return findings.ball && findings.offers.empty() && findings.overpaying.empty() &&
         !changed_.may_have_candidates(*findings.ball, findings.highest_price);
}

FullPricing::Findings FullPricing::price_chunk(const Chunk& chunk) {
  // Leaves out arcs that only seem cheaper because prices were rounded to float64.
  constexpr double kBelowRounding = 1 - 4 * std::numeric_limits<double>::epsilon();
  Findings findings;
  const std::size_t count = chunk.end - chunk.begin;
  std::vector<std::uint32_t> sites(count);
  double limits[Chunk::kSize], demands[Chunk::kSize];
  for (std::size_t k = 0; k < count; ++k) {
    const auto row = static_cast<std::uint32_t>(chunk.begin + k);
    sites[k] = basis_.site(row);
    demands[k] = prepared_.problem.demand.amounts[sites[k]];
    limits[k] = basis_.site_price(row, prices_) * kBelowRounding;
    findings.highest_price = std::max(findings.highest_price, limits[k]);
    if (limits[k] > basis_.unmet_cost() && basis_.rests(row)) findings.overpaying.push_back(row);
  }
  findings.ball =
      findings_[chunk.index].ball ? findings_[chunk.index].ball : pricer_.ball_around(sites);
  const auto ask = [&](std::size_t k) {
    return cpu::Pricer::Query{sites[k], max_counts_[chunk.begin + k], limits[k]};
  };
  const auto take = [&](std::size_t k, const Candidate* candidates, int found) {
    const auto row = static_cast<std::uint32_t>(chunk.begin + k);
    findings.bound +=
        demands[k] * std::min(found > 0 ? candidates[0].value : limits[k], basis_.unmet_cost());
    double offered = 0;
    for (const Candidate* each = candidates; each != candidates + found; ++each) {
      findings.offers.push_back({row, each->supplier, each->cost});
      offered += prepared_.open_capacity[each->supplier];
    }
    // A site that needs very many suppliers would otherwise need very many passes.
    if (int& max_count = max_counts_[row]; found == max_count && offered < 2 * demands[k])
      max_count = std::min(2 * max_count, prepared_.tuning.finish.max_candidates);
  };
  pricer_.for_each_cheapest(0, count, ask, take);
  return findings;
}

}  // namespace bdd::transport
