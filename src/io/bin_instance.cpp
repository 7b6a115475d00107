#include "src/io/bin_instance.hpp"

#include <cstring>
#include <deque>

#include "bdd/error.hpp"
#include "src/io/bin_sections.hpp"

namespace bdd {
namespace {

enum Flag : std::uint32_t {
  kHasRadius = 1,
  kHasUnmetCost = 2,
  kHasArcs = 4,
  kKilometres = 8,
  kAllFlags = 15
};

// The section "transp".
struct Facts {
  std::uint64_t demand_sites, supply_sites, arcs;
  std::uint32_t geometry, flags;
  double radius, unmet_cost;
};

template <class T>
std::string_view bytes_of(const T* items, std::uint64_t count) {
  return {reinterpret_cast<const char*>(items), count * sizeof(T)};
}

// Where each text ends, and then all of them.
std::string pack(const std::vector<std::string>& texts) {
  std::vector<std::uint64_t> ends;
  ends.reserve(texts.size());
  std::string joined;
  for (const std::string& text : texts) ends.push_back((joined += text).size());
  return std::string(bytes_of(ends.data(), ends.size())) + joined;
}

std::vector<std::string> unpack(const SectionFile& file, const std::string& name,
                                std::uint64_t count) {
  std::vector<std::string> texts;
  if (!file.has(name)) return texts;
  const std::string_view bytes = file.bytes(name);
  const auto fail = [&] { file.corrupt("the texts in the section '" + name + "' do not fit it"); };
  if (bytes.size() / sizeof(std::uint64_t) < count) fail();
  const auto* ends = reinterpret_cast<const std::uint64_t*>(bytes.data());
  const std::string_view joined = bytes.substr(count * sizeof(std::uint64_t));
  texts.reserve(count);
  for (std::uint64_t index = 0, start = 0; index < count; start = ends[index++]) {
    if (ends[index] < start || ends[index] > joined.size()) fail();
    texts.emplace_back(joined.substr(start, ends[index] - start));
  }
  return texts;
}

void add_warnings(const std::vector<std::string>& warnings, std::deque<std::string>& packed,
                  std::vector<BinSection>& sections) {
  const std::uint64_t count = warnings.size();
  if (count == 0) return;
  sections.push_back({"w.count", packed.emplace_back(bytes_of(&count, 1))});
  sections.push_back({"w.text", packed.emplace_back(pack(warnings))});
}

std::vector<std::string> read_warnings(const SectionFile& file) {
  return unpack(file, "w.text", file.has("w.count") ? *file.array<std::uint64_t>("w.count", 1) : 0);
}

// Each ring is its number of corners, and then the corners.
std::vector<std::string> outline_bytes(const std::vector<Outline>& outlines) {
  std::vector<std::string> all(outlines.size());
  for (std::size_t site = 0; site < all.size(); ++site) {
    for (const Ring& ring : outlines[site]) {
      const std::uint64_t corners = ring.size();
      all[site].append(bytes_of(&corners, 1)).append(bytes_of(ring.data(), corners));
    }
  }
  return all;
}

Outline outline_from(std::string_view bytes, const SectionFile& file) {
  Outline outline;
  const auto take = [&](auto& value) {
    if (bytes.size() < sizeof value) file.corrupt("an outline is cut short");
    std::memcpy(&value, bytes.data(), sizeof value);
    bytes.remove_prefix(sizeof value);
  };
  for (std::uint64_t corners = 0; !bytes.empty();) {
    take(corners);
    for (Ring& ring = outline.emplace_back(); corners > 0; --corners) take(ring.emplace_back());
  }
  return outline;
}

Sites read_sites(const SectionFile& file, const std::string& side, std::uint64_t count) {
  Sites sites;
  const auto* amounts = file.array<double>(side + ".amount", count);
  sites.amounts.assign(amounts, amounts + count);
  if (file.has(side + ".place")) {
    const auto* places = file.array<Place>(side + ".place", count);
    sites.places.assign(places, places + count);
  }
  sites.ids = unpack(file, side + ".id", count);
  sites.regions = unpack(file, side + ".region", count);
  sites.names = unpack(file, side + ".name", count);
  for (const std::string& bytes : unpack(file, side + ".shape", count))
    sites.outlines.push_back(outline_from(bytes, file));
  return sites;
}

// The section "rules".
struct RuleFacts {
  std::uint64_t group_limits, pair_limits, has_budget;
  double budget;
};
static_assert(sizeof(Rules::PairLimit) == 16);

template <class List>
void read_list(const SectionFile& file, const char* name, std::uint64_t count, List& items) {
  if (!file.has(name)) return;
  const auto* first = file.array<typename List::value_type>(name, count);
  items.assign(first, first + count);
}

template <class SomeRules, class Visit>
void for_each_supplier_list(SomeRules& rules, const Visit& visit) {
  visit("s.least", rules.least_loads);
  visit("s.extra", rules.extra);
  visit("s.xcost", rules.extra_costs);
}

Rules read_stored_rules(const SectionFile& file, const Facts& sizes) {
  const RuleFacts facts = *file.array<RuleFacts>("rules", 1);
  Rules rules;
  if (facts.has_budget != 0) rules.extra_budget = facts.budget;
  for_each_supplier_list(rules, [&](const char* name, auto& list) {
    read_list(file, name, sizes.supply_sites, list);
  });
  rules.groups = unpack(file, "d.group", sizes.demand_sites);
  const auto* pairs = file.array<Rules::PairLimit>("p.limit", facts.pair_limits);
  rules.pair_limits.assign(pairs, pairs + facts.pair_limits);
  const auto* suppliers = file.array<std::uint32_t>("g.supply", facts.group_limits);
  const auto* limits = file.array<double>("g.limit", facts.group_limits);
  std::vector<std::string> groups = unpack(file, "g.group", facts.group_limits);
  groups.resize(facts.group_limits);
  for (std::size_t k = 0; k < groups.size(); ++k)
    rules.group_limits.push_back({suppliers[k], groups[k], limits[k]});
  return rules;
}

void add_rules(const Rules& rules, std::deque<std::string>& packed,
               std::vector<BinSection>& sections) {
  const RuleFacts facts{rules.group_limits.size(), rules.pair_limits.size(),
                        rules.extra_budget ? 1U : 0U, rules.extra_budget.value_or(0)};
  sections.push_back({"rules", packed.emplace_back(bytes_of(&facts, 1))});
  for_each_supplier_list(rules, [&](const char* name, const auto& list) {
    if (!list.empty()) sections.push_back({name, bytes_of(list.data(), list.size())});
  });
  if (!rules.groups.empty())
    sections.push_back({"d.group", packed.emplace_back(pack(rules.groups))});
  sections.push_back({"p.limit", bytes_of(rules.pair_limits.data(), facts.pair_limits)});
  std::string suppliers, limits;
  std::vector<std::string> groups;
  for (const Rules::GroupLimit& each : rules.group_limits) {
    suppliers += bytes_of(&each.supplier, 1);
    limits += bytes_of(&each.limit, 1);
    groups.push_back(each.group);
  }
  sections.push_back({"g.supply", packed.emplace_back(suppliers)});
  sections.push_back({"g.limit", packed.emplace_back(limits)});
  sections.push_back({"g.group", packed.emplace_back(pack(groups))});
}

// The section "program".
struct ProgramFacts {
  std::uint64_t rows, columns, entries, maximize;
  double constant;
};

// These two serve both directions, for a program that is const or not.
template <class Program, class Visit>
void for_each_array(Program& p, const ProgramFacts& facts, const Visit& visit) {
  visit("m.start", p.matrix.starts, facts.columns + 1);
  visit("m.row", p.matrix.indices, facts.entries);
  visit("m.value", p.matrix.values, facts.entries);
  visit("v.cost", p.cost, facts.columns);
  visit("v.square", p.quadratic, facts.columns);
  visit("v.lower", p.lower, facts.columns);
  visit("v.upper", p.upper, facts.columns);
  visit("r.lower", p.row_lower, facts.rows);
  visit("r.upper", p.row_upper, facts.rows);
}

template <class Program, class Visit>
void for_each_text(Program& p, const ProgramFacts& facts, const Visit& visit) {
  visit("v.name", p.variable_names, facts.columns);
  visit("v.group", p.groups, facts.columns);
  visit("r.name", p.row_names, facts.rows);
}

LinearProgram read_program(const SectionFile& file) {
  const ProgramFacts facts = *file.array<ProgramFacts>("program", 1);
  if (facts.rows > kMaxSites || facts.maximize > 1)
    file.corrupt("the program's facts are out of range");
  LinearProgram program;
  program.matrix.rows = static_cast<std::uint32_t>(facts.rows);
  program.maximize = facts.maximize != 0;
  program.constant = facts.constant;
  program.warnings = read_warnings(file);
  for_each_array(program, facts, [&](const char* name, auto& items, std::uint64_t count) {
    read_list(file, name, count, items);
  });
  for_each_text(program, facts, [&](const char* name, auto& texts, std::uint64_t count) {
    texts = unpack(file, name, count);
  });
  try {
    validate(program);
  } catch (const InputError& error) {
    file.corrupt(error.what());
  }
  return program;
}

}  // namespace

void write_bin(const LinearProgram& program, const std::string& path, int threads) {
  const ProgramFacts facts{program.matrix.rows, program.matrix.columns(),
                           program.matrix.values.size(), program.maximize ? 1U : 0U,
                           program.constant};
  std::vector<BinSection> sections{{"program", bytes_of(&facts, 1)}};
  std::deque<std::string> packed;
  for_each_array(program, facts, [&](const char* name, const auto& items, std::uint64_t count) {
    if (!items.empty()) sections.push_back({name, bytes_of(items.data(), count)});
  });
  for_each_text(program, facts, [&](const char* name, const auto& texts, std::uint64_t) {
    if (!texts.empty()) sections.push_back({name, packed.emplace_back(pack(texts))});
  });
  add_warnings(program.warnings, packed, sections);
  write_sections(path, sections, threads);
}

Problem read_bin(const std::string& path, int threads) {
  const SectionFile file(path, threads);
  if (file.has("program")) return read_program(file);
  const Facts facts = *file.array<Facts>("transp", 1);
  if (facts.geometry > static_cast<std::uint32_t>(Geometry::spherical) || facts.flags > kAllFlags) {
    file.corrupt("the geometry or the flags are unknown");
  }
  TransportProblem problem;
  problem.geometry = static_cast<Geometry>(facts.geometry);
  problem.demand = read_sites(file, "d", facts.demand_sites);
  problem.supply = read_sites(file, "s", facts.supply_sites);
  problem.warnings = read_warnings(file);
  if (file.has("rules")) problem.rules = read_stored_rules(file, facts);
  if (file.has("a.unit")) problem.cost_unit = file.bytes("a.unit");
  problem.kilometres = (facts.flags & kKilometres) != 0;
  if ((facts.flags & kHasRadius) != 0) problem.radius = facts.radius;
  if ((facts.flags & kHasUnmetCost) != 0) problem.unmet_cost = facts.unmet_cost;

  const std::uint64_t* starts = nullptr;
  const std::uint32_t* suppliers = nullptr;
  const double* costs = nullptr;
  if ((facts.flags & kHasArcs) != 0) {
    starts = file.array<std::uint64_t>("a.start", facts.demand_sites + 1);
    suppliers = file.array<std::uint32_t>("a.supply", facts.arcs);
    costs = file.array<double>("a.cost", facts.arcs);
    if (starts[facts.demand_sites] != facts.arcs) file.corrupt("the rows do not hold all arcs");
  }
  try {
    if (starts != nullptr) {
      problem.costs.emplace(facts.demand_sites, facts.supply_sites, starts, suppliers, costs,
                            file.owner(), threads);
    }
    validate(problem);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
  return problem;
}

void write_bin(const TransportProblem& problem, const std::string& path, int threads) {
  const Facts facts{problem.demand.size(),
                    problem.supply.size(),
                    problem.costs ? problem.costs->arcs() : 0,
                    static_cast<std::uint32_t>(problem.geometry),
                    (problem.radius ? kHasRadius : 0U) | (problem.unmet_cost ? kHasUnmetCost : 0U) |
                        (problem.costs ? kHasArcs : 0U) | (problem.kilometres ? kKilometres : 0U),
                    problem.radius.value_or(0),
                    problem.unmet_cost.value_or(0)};
  std::vector<BinSection> sections{{"transp", bytes_of(&facts, 1)}};
  std::deque<std::string> packed;
  const auto add_sites = [&](const std::string& side, const Sites& sites) {
    sections.push_back({side + ".amount", bytes_of(sites.amounts.data(), sites.size())});
    if (!sites.places.empty()) {
      sections.push_back({side + ".place", bytes_of(sites.places.data(), sites.size())});
    }
    const std::vector<std::string> outlines = outline_bytes(sites.outlines);
    for (const auto& [suffix, texts] : {std::pair{".id", &sites.ids},
                                        {".region", &sites.regions},
                                        {".name", &sites.names},
                                        {".shape", &outlines}}) {
      if (!texts->empty()) sections.push_back({side + suffix, packed.emplace_back(pack(*texts))});
    }
  };
  add_sites("d", problem.demand);
  add_sites("s", problem.supply);
  if (const auto& costs = problem.costs) {
    sections.push_back({"a.start", bytes_of(costs->row_starts(), facts.demand_sites + 1)});
    sections.push_back({"a.supply", bytes_of(costs->suppliers(), facts.arcs)});
    sections.push_back({"a.cost", bytes_of(costs->costs(), facts.arcs)});
  }
  if (!problem.cost_unit.empty()) sections.push_back({"a.unit", problem.cost_unit});
  const bool has_rules = problem.rules.matter() || !problem.rules.groups.empty();
  if (has_rules) add_rules(problem.rules, packed, sections);
  add_warnings(problem.warnings, packed, sections);
  write_sections(path, sections, threads, has_rules ? 2 : 1);
}

}  // namespace bdd
