#include "src/model/rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "bdd/error.hpp"
#include "src/base/id_index.hpp"
#include "src/base/portable.hpp"
#include "src/model/numbers.hpp"

namespace bdd {
namespace {

void validate_by_supplier(const Sites& supply, const std::vector<double>& values,
                          const char* what) {
  if (!values.empty() && values.size() != supply.size())
    throw InputError(
        fmt::format("{} suppliers have {} values for the {}", supply.size(), values.size(), what));
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (const char* fault = amount_fault(values[j]))
      throw InputError(
          fmt::format("supply site '{}': the {} {} {}", supply.id(j), what, values[j], fault));
  }
}

void validate_limits(const TransportProblem& problem) {
  const Rules& rules = problem.rules;
  const auto name_of_group_limit = [&](const Rules::GroupLimit& limit) {
    return fmt::format("the limit of '{}' for the group '{}'", problem.supply.id(limit.supplier),
                       limit.group);
  };
  const auto name_of_pair_limit = [&](const Rules::PairLimit& limit) {
    return fmt::format("the limit on the pair '{}', '{}'", problem.demand.id(limit.demand),
                       problem.supply.id(limit.supplier));
  };
  if (std::max(rules.group_limits.size(), rules.pair_limits.size()) > kMaxSites)
    throw InputError(fmt::format("there are more than {} limits", kMaxSites));
  Names groups;
  for (const std::string& group : rules.groups) groups.number(group);
  for (const Rules::GroupLimit& limit : rules.group_limits) {
    if (limit.supplier >= problem.supply.size())
      throw InputError("a group limit names a supplier that does not exist");
    const char* fault = groups.find(limit.group) ? amount_fault(limit.limit)
                                                 : "names a group that no demand site has";
    if (fault != nullptr) throw InputError(name_of_group_limit(limit) + " " + fault);
  }
  for (const Rules::PairLimit& limit : rules.pair_limits) {
    if (limit.demand >= problem.demand.size() || limit.supplier >= problem.supply.size())
      throw InputError("a pair limit names a site that does not exist");
    if (const char* fault = amount_fault(limit.limit))
      throw InputError(name_of_pair_limit(limit) + " " + fault);
  }
  const RuleIndex index(problem);
  if (const auto k = index.by_supplier.repeated())
    throw InputError(name_of_group_limit(rules.group_limits[*k]) + " is repeated");
  if (const auto k = index.pairs.repeated())
    throw InputError(name_of_pair_limit(rules.pair_limits[*k]) + " is repeated");
}

}  // namespace

void validate_rules(const TransportProblem& problem) {
  const Rules& rules = problem.rules;
  validate_by_supplier(problem.supply, rules.least_loads, "least load");
  validate_by_supplier(problem.supply, rules.extra, "extra capacity");
  validate_by_supplier(problem.supply, rules.extra_costs, "cost of extra capacity");
  if (rules.extra.empty() && problem.supply.size() > 0 &&
      (rules.extra_budget || !rules.extra_costs.empty()))
    throw InputError(
        "a budget or a cost for extra capacity needs that capacity: --supply-columns extra=HEADER");
  if (const char* fault = amount_fault(rules.extra_budget.value_or(0)))
    throw InputError(fmt::format("the budget {} {}", rules.extra_budget.value_or(0), fault));
  if (!rules.groups.empty() && rules.groups.size() != problem.demand.size())
    throw InputError(
        fmt::format("{} demand sites have {} groups", problem.demand.size(), rules.groups.size()));
  if (!rules.group_limits.empty() || !rules.pair_limits.empty()) validate_limits(problem);
}

SupplierTerms::SupplierTerms(const TransportProblem& problem, std::size_t supplier)
    : capacity(problem.supply.amounts[supplier]),
      least(problem.rules.least_loads.empty() ? 0 : problem.rules.least_loads[supplier]),
      extra(problem.rules.extra.empty() ? 0 : problem.rules.extra[supplier]),
      extra_cost(problem.rules.extra_costs.empty() ? 0 : problem.rules.extra_costs[supplier]) {}

RuleIndex::Lookup::Lookup(std::size_t first_keys, std::vector<Entry> entries)
    : starts_(first_keys + 1, 0), entries_(std::move(entries)) {
  std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
    return std::tie(a.first, a.second, a.position) < std::tie(b.first, b.second, b.position);
  });
  for (const Entry& entry : entries_) ++starts_[entry.first + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
}

std::uint32_t RuleIndex::Lookup::find(std::uint32_t first, std::uint32_t second) const {
  const Range range = of(first);
  const Entry* found = std::partition_point(
      range.begin(), range.end(), [&](const Entry& entry) { return entry.second < second; });
  return found != range.end() && found->second == second ? found->position : kNone;
}

std::optional<std::uint32_t> RuleIndex::Lookup::repeated() const {
  const auto found = std::adjacent_find(
      entries_.begin(), entries_.end(),
      [](const Entry& a, const Entry& b) { return a.first == b.first && a.second == b.second; });
  return found == entries_.end() ? std::nullopt : std::optional(found[1].position);
}

RuleIndex::RuleIndex(const TransportProblem& problem) : rules_(problem.rules) {
  Names limited;
  std::vector<Lookup::Entry> entries;
  entries.reserve(rules_.group_limits.size());
  for (const Rules::GroupLimit& limit : rules_.group_limits)
    entries.push_back({limit.supplier, limited.number(limit.group) + 1,
                       static_cast<std::uint32_t>(entries.size())});
  groups += static_cast<std::uint32_t>(limited.list().size());
  by_supplier = {problem.supply.size(), entries};
  for (Lookup::Entry& entry : entries) std::swap(entry.first, entry.second);
  by_group = {groups, entries};
  for (std::size_t site = 0; groups > 1 && site < rules_.groups.size(); ++site) {
    const auto number = limited.find(rules_.groups[site]);
    group_of_site_.push_back(number ? *number + 1 : 0);
  }
  entries.clear();
  for (const Rules::PairLimit& limit : rules_.pair_limits)
    entries.push_back({limit.demand, limit.supplier, static_cast<std::uint32_t>(entries.size())});
  pairs = {problem.demand.size(), std::move(entries)};
}

double RuleIndex::pair_limit(std::uint32_t site, std::uint32_t supplier) const {
  const std::uint32_t position = pairs.find(site, supplier);
  return position == kNone ? kInfinity : rules_.pair_limits[position].limit;
}

}  // namespace bdd
