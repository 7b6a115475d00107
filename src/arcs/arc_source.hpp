#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "bdd/problem.hpp"
#include "kernels/arcs.hpp"
#include "kernels/cpu/pricing/pricer.hpp"
#include "src/model/rules.hpp"

namespace bdd {

// Finds the costs of given pairs, for one thread. It is quick if each site's pairs come together.
class CostLookup {
 public:
  virtual ~CostLookup() = default;

  // Empty if the pair is no arc.
  virtual std::optional<double> find(std::uint32_t site, std::uint32_t supplier) = 0;
};

// Gives each supplier a key, and finds one within a site's reach whose key is high enough.
// Between resets keys only fall, so that no search looks at a spent supplier twice.
class ReachIndex {
 public:
  struct Found {
    std::uint32_t supplier;
    double cost;
  };

  virtual ~ReachIndex() = default;

  virtual void reset(const std::vector<std::int32_t>& keys) = 0;
  virtual void lower(std::uint32_t supplier, std::int32_t key) = 0;
  // Between resets, a site must always be asked for the same least key. Near suppliers come first.
  virtual std::optional<Found> find(std::uint32_t site, std::int32_t least_key) = 0;
  // Hands over such suppliers until `enough` returns true. Otherwise it must lower their keys.
  virtual void take(std::uint32_t site, std::int32_t least_key,
                    const std::function<bool(const Found&)>& enough) = 0;
};

// Where a problem's arcs come from. It holds no amounts, so problems that differ only in those can
// share one, from any number of threads. What it hands out may not outlive it.
class ArcSource {
 public:
  // Some of one demand site's arcs.
  struct Run {
    const std::uint32_t* suppliers;
    const double* costs;
    std::size_t count;
  };

  ArcSource(const ArcSource&) = delete;
  ArcSource& operator=(const ArcSource&) = delete;
  virtual ~ArcSource() = default;

  std::uint32_t demand_sites() const { return view_.demand_sites; }
  std::uint32_t suppliers() const { return view_.suppliers; }
  // For the pricing kernels of any device.
  const ArcsView& view() const { return view_; }

  // Calls visit(supplier, cost) for each arc of a demand site. This is the plain code that the
  // pricing kernels are checked against.
  template <class Visit>
  void for_each_arc(std::uint32_t site, Visit&& visit) const {
    for_each_run(site, [&visit](const Run& run) {
      for (std::size_t k = 0; k < run.count; ++k) visit(run.suppliers[k], run.costs[k]);
    });
  }

  // Finds the cheapest arcs at these supplier prices.
  cpu::Pricer pricer(const cpu::SimdKernels& kernels, const std::vector<double>& prices) const;
  // Makes that and the lookups quicker at prices near these. No other thread may be using it.
  void note_favourites(const cpu::SimdKernels& kernels, std::vector<double> prices, int threads);
  const cpu::Favourites* favourites() const { return favourites_ ? &*favourites_ : nullptr; }
  std::unique_ptr<CostLookup> cost_lookup() const;
  virtual std::unique_ptr<ReachIndex> reach_index() const = 0;
  // Appends the site's arcs at the positions that pick(the row's length) gives. A position may turn
  // out to hold no arc.
  using Pick = std::function<const std::vector<std::size_t>&(std::size_t length)>;
  virtual void pick_arcs(std::uint32_t site, const Pick& pick, std::vector<Arc>& row) const = 0;

  // The order of the most expensive ordinary arc. Costs that stand for "forbidden" do not count.
  double typical_cost() const;

 protected:
  ArcSource(std::size_t demand_sites, std::size_t suppliers, std::optional<double> radius);

  ArcsView view_;

 private:
  virtual std::unique_ptr<CostLookup> lookup_among_all() const = 0;
  virtual void for_each_run(std::uint32_t site,
                            const std::function<void(const Run&)>& visit) const = 0;

  std::optional<cpu::Favourites> favourites_;
};

// A valid problem's arcs: those of its cost table, or else those between its places.
std::unique_ptr<ArcSource> arcs_of(const TransportProblem& problem, int threads = 1);
std::unique_ptr<ArcSource> table_arcs(CostTable table, std::optional<double> radius);
std::unique_ptr<ArcSource> place_arcs(const TransportProblem& problem, std::optional<double> radius,
                                      int threads = 1);

// Where each demand site's arcs would start in a list of all. Can also mark the suppliers reached,
// and leave out the pairs that the rules forbid.
std::vector<std::uint64_t> count_arcs(const ArcSource& arcs, int threads,
                                      std::vector<std::atomic<bool>>* reached = nullptr,
                                      const RuleIndex* rules = nullptr);

}  // namespace bdd
