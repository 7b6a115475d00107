#include "src/io/sites/id_choice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/base/parse.hpp"
#include "src/base/random.hpp"
#include "src/io/sites/id_matcher.hpp"

namespace bdd {
namespace {

// What decides between columns that match equally many.
enum class Claim { none, row_number, own_id, looks_like_id, named };

struct IdCandidate {
  IdChoice choice;
  Claim claim;
  std::vector<bool> found{};
  std::size_t matches = 0;
  std::uint64_t join = 0;  // A hash of which row has which id.
  bool repeats = false, only_numbers = true;

  void see(std::string_view id, std::uint64_t row, const Names& wanted) {
    const auto known = id.empty() ? std::nullopt : wanted.find(bare_id(id));
    if (!known) return;
    found.resize(wanted.list().size());
    repeats = repeats || found[*known];
    matches += found[*known] ? 0 : 1;
    found[*known] = true;
    join += scramble(row << 32 | *known);
    only_numbers = only_numbers && parse_double(id);
  }

  std::pair<std::size_t, Claim> rank() const {
    if (claim != Claim::none) return {matches, claim};
    return {repeats ? 0 : matches, only_numbers ? claim : Claim::looks_like_id};
  }
};

Claim claim_of(const std::string& header) {
  if (header == kOwnIdHeader) return Claim::own_id;
  const std::string name = squeezed(header);
  for (const std::string_view word : {"id", "code", "key", "name", "no", "nr", "number"}) {
    const std::size_t at = name.rfind(word);
    if (at != std::string::npos && at + word.size() == name.size()) return Claim::looks_like_id;
  }
  return name.rfind("id", 0) == 0 ? Claim::looks_like_id : Claim::none;
}

std::vector<IdCandidate> candidates_in(const TableReader& table, bool may_number) {
  std::vector<IdCandidate> candidates;
  if (may_number) candidates.push_back({{}, Claim::row_number});
  if (table.has(kState) && table.has(kCounty))
    candidates.push_back({{IdChoice::Kind::fips_columns}, Claim::own_id});
  for (std::size_t position = 0; position < table.headers().size(); ++position) {
    const auto holds = [&](SiteColumn column) { return table.match(column).position == position; };
    if (holds(kAmount) || holds(kLat) || holds(kLon) || holds(kX) || holds(kY)) continue;
    const bool named = holds(kId) && !table.match(kId).guessed;
    candidates.push_back({{IdChoice::Kind::column, position},
                          named ? Claim::named : claim_of(table.headers()[position])});
  }
  return candidates;
}

}  // namespace

IdChoice ids_by_header(const TableReader& table, const SiteSource& source) {
  if (const auto position = table.match(kId).position) return {IdChoice::Kind::column, *position};
  const bool census = table.has(kState) && table.has(kCounty) && !source.is_supply;
  return {census ? IdChoice::Kind::fips_columns : IdChoice::Kind::row_numbers};
}

std::optional<IdChoice> ids_by_content(TableReader table, const SiteSource& source,
                                       const Names& wanted, bool may_number) {
  const std::string at_header = table.located("");
  std::vector<IdCandidate> candidates = candidates_in(table, may_number);
  std::uint64_t rows = 0;
  while (table.next()) {
    ++rows;
    for (IdCandidate& candidate : candidates) {
      const auto [kind, position, unused] = candidate.choice;
      if (kind != IdChoice::Kind::column) {
        candidate.see(kind == IdChoice::Kind::row_numbers ? std::to_string(rows)
                                                          : fips_code(table, kBlockGroup),
                      rows, wanted);
      } else if (position < table.fields().size()) {
        candidate.see(trimmed(table.fields()[position]), rows, wanted);
      }
    }
  }
  const auto best = std::max_element(
      candidates.begin(), candidates.end(),
      [](const IdCandidate& a, const IdCandidate& b) { return a.rank() < b.rank(); });
  const std::size_t enough =
      std::max<std::size_t>(1, (std::min<std::size_t>(rows, wanted.list().size()) + 1) / 2);
  if (best == candidates.end() || best->rank().first < enough) return std::nullopt;
  IdChoice choice = best->choice;
  for (const IdCandidate& other : candidates) {
    if (other.rank().first != best->rank().first || other.join == best->join) continue;
    if (other.claim == Claim::row_number) {
      choice.numbers_fit_too = best->claim == Claim::looks_like_id && best->only_numbers;
    } else if (other.rank() == best->rank() && other.choice.kind == choice.kind) {
      throw InputError(
          fmt::format("{}both '{}' and '{}' could be the id; say which with {} id=HEADER",
                      at_header, table.headers()[choice.position],
                      table.headers()[other.choice.position], source.columns.flag));
    }
  }
  return choice;
}

}  // namespace bdd
