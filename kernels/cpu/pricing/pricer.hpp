#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/arcs.hpp"
#include "kernels/cpu/pricing/favourites.hpp"
#include "kernels/cpu/pricing/prefilter.hpp"
#include "kernels/cpu/simd.hpp"

namespace bdd::cpu {

// Finds demand sites' cheapest arcs by cost plus supplier price, exactly, in float64. Between
// changes of the prices, many threads may ask at once.
class Pricer {
 public:
  // For up to `max_count` candidates below `limit`.
  struct Query {
    std::uint32_t site;
    int max_count;
    double limit;
  };

  // `favourites` may be null.
  Pricer(const ArcsView& arcs, const SimdKernels& kernels, const Favourites* favourites = nullptr);

  // None is negative. A supplier at an infinite price is never a candidate.
  void set_prices(const std::vector<double>& prices);

  // Writes a site's candidates, cheapest first, and returns their number.
  int cheapest(std::uint32_t site, double limit, int max_count, Candidate* candidates) const;

  // The same for many sites, and quicker, above all if they are neighbours. For each k from `begin`
  // to `end`, calls take(k, candidates, their number) with the answer to ask(k), which it calls
  // ahead.
  template <class Ask, class Take>
  void for_each_cheapest(std::size_t begin, std::size_t end, const Ask& ask,
                         const Take& take) const {
    Batch batch;
    std::vector<Candidate> candidates;
    for (; begin < end; begin += kBatch) {
      batch.size = static_cast<int>(std::min<std::size_t>(kBatch, end - begin));
      for (int k = 0; k < batch.size; ++k) batch.queries[k] = ask(begin + k);
      prepare(batch);
      for (int k = 0; k < batch.size; ++k) {
        const auto max_count = static_cast<std::size_t>(batch.queries[k].max_count);
        if (candidates.size() < max_count) candidates.resize(max_count);
        take(begin + k, candidates.data(), answer(batch, k, candidates.data()));
      }
    }
  }

  // Holds some sites' places.
  struct Ball {
    Point centre;
    double spread;
  };
  // Empty for a table, and for sites all over the globe.
  std::optional<Ball> ball_around(const std::vector<std::uint32_t>& sites) const;
  // False only if no site in the ball has a candidate below the limit.
  bool may_have_candidates(const Ball& ball, double limit) const;

 private:
  struct Batch {
    int size;
    Query queries[kBatch];
    double filtered_below[kBatch];
    double usual_max_value = 0;        // Of the last answers to queries with no limit.
    int longest_list = 96, pause = 0;  // When to try a shortlist, from how the last batches went.
    Passed passed;
    double costs[Passed::kRoom];
    int next_passed;
    bool among_favourites;
  };

  std::optional<Ball> ball_around(const Point* points, std::size_t count) const;
  std::optional<Probe> probe_for_all(const Batch& batch, const Point* from) const;
  void prefilter(Batch& batch, const Point* from, const Probe* probes) const;
  bool favourites_suffice(const Batch& batch) const;
  void prepare(Batch& batch) const;
  // In the order of the queries.
  int answer(Batch& batch, int index, Candidate* candidates) const;

  ArcsView arcs_;
  const SimdKernels& kernels_;
  Prefilter prefilter_;
  std::vector<double> prices_;  // By supplier for a table; by entry, the least below, for a tree.
  double least_price_ = 0;
  const Favourites* favourites_;
  std::vector<double> favourites_prices_;
  double largest_fall_ = 0;
};

}  // namespace bdd::cpu
