#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bdd/problem.hpp"

namespace bdd {

// Part of `validate`, once the sites are known to be sound.
void validate_rules(const TransportProblem& problem);

// A supplier's amounts, with zeros where the rules have no list.
struct SupplierTerms {
  SupplierTerms(const TransportProblem& problem, std::size_t supplier);

  // What its least load makes it add.
  double forced() const { return least > capacity ? least - capacity : 0; }

  double capacity, least, extra, extra_cost;
};

// Finds the limits that hold for a pair.
class RuleIndex {
 public:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  // Positions in one of the rules' lists, by a first and a second key.
  class Lookup {
   public:
    struct Entry {
      std::uint32_t first, second, position;
    };
    struct Range {
      const Entry *from, *to;
      const Entry* begin() const { return from; }
      const Entry* end() const { return to; }
    };

    Lookup() = default;
    Lookup(std::size_t first_keys, std::vector<Entry> entries);

    Range of(std::uint32_t first) const {
      return {entries_.data() + starts_[first], entries_.data() + starts_[first + 1]};
    }
    std::uint32_t find(std::uint32_t first, std::uint32_t second) const;
    // The later of two positions with the same keys.
    std::optional<std::uint32_t> repeated() const;

   private:
    std::vector<std::uint32_t> starts_;
    std::vector<Entry> entries_;
  };

  // The lists must have their lengths, and name only sites that exist.
  explicit RuleIndex(const TransportProblem& problem);

  // Groups with a limit are numbered from 1, and all others are 0.
  std::uint32_t group_of(std::uint32_t site) const {
    return group_of_site_.empty() ? 0 : group_of_site_[site];
  }
  std::uint32_t group_limit(std::uint32_t site, std::uint32_t supplier) const {
    return group_of(site) == 0 ? kNone : by_supplier.find(supplier, group_of(site));
  }
  // Infinite if the pair has none.
  double pair_limit(std::uint32_t site, std::uint32_t supplier) const;

  std::uint32_t groups = 1;
  Lookup by_supplier,
      by_group;  // The group limits: by supplier and group, and the other way round.
  Lookup pairs;  // The pair limits, by site and supplier.

 private:
  const Rules& rules_;
  std::vector<std::uint32_t> group_of_site_;
};

}  // namespace bdd
