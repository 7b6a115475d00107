#include "src/io/sites/id_matcher.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/base/text.hpp"
#include "src/io/messages.hpp"

namespace bdd {
namespace {

bool is_digits(std::string_view text) {
  return !text.empty() &&
         std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

// As in 1400000US13121000100: the summary level, its variant and component, and then the id.
std::string_view without_acs_prefix(std::string_view id) {
  const bool prefixed = id.size() > 9 && id.substr(7, 2) == "US" && is_digits(id.substr(0, 3));
  return prefixed ? id.substr(9) : id;
}

}  // namespace

std::string_view bare_id(std::string_view id) {
  id = without_acs_prefix(id);
  const std::size_t point = id.find('.');
  if (point != std::string_view::npos && is_digits(id.substr(0, point)) &&
      is_digits(id.substr(point + 1))) {
    const std::size_t last = id.find_last_not_of('0');
    id = id.substr(0, last == point ? point : last + 1);
  }
  return id.substr(std::min(id.find_first_not_of('0'), id.size() - (id.empty() ? 0 : 1)));
}

bool is_rounded_id(std::string_view id) {
  const std::size_t size = id.size();
  if (size < 5 || id[size - 3] != '+' || (id[size - 4] != 'E' && id[size - 4] != 'e')) return false;
  return is_digits(id.substr(0, 1)) && is_digits(id.substr(size - 2));
}

void IdMatcher::Liberty::report(const std::string& path, const TextFormat& format) const {
  if (given.empty()) return;
  const std::string example = fmt::format("'{}' is taken as '{}'", given, taken);
  const auto zeros = [](std::string_view id) {
    return without_acs_prefix(id).find_first_not_of('0');
  };
  if (zeros(given) == zeros(taken)) return note(format, path + ": " + example);
  warn(format, path + ": some ids match only after restoring leading zeros: " + example);
}

std::optional<std::uint32_t> IdMatcher::find(std::string_view id, Liberty* first) const {
  if (const auto exact = ids_.find(id)) return exact;
  std::call_once(indexed_, [this] {
    for (std::uint32_t position = 0; position < ids_.list().size(); ++position) {
      const std::uint32_t form = bare_.number(bare_id(ids_.list()[position]));
      if (form == id_of_bare_.size()) {
        id_of_bare_.emplace_back(position);
      } else {
        id_of_bare_[form].reset();
      }
    }
  });
  const auto form = bare_.find(bare_id(id));
  const auto found = form ? id_of_bare_[*form] : std::nullopt;
  if (found && first != nullptr && first->given.empty())
    *first = {std::string(id), ids_.list()[*found]};
  return found;
}

void warn_of_lookalikes(const std::vector<std::string>& distinct, const char* kind,
                        const std::string& path, const TextFormat& format) {
  Names plain;
  for (std::size_t k = 0; k < distinct.size(); ++k) {
    std::string name = lower_case(bare_id(trimmed(distinct[k])));
    if (!name.empty() && name.back() == '.') name.pop_back();
    if (const std::uint32_t first = plain.number(name); first < k)
      return warn(format, fmt::format("{}: '{}' and '{}' are taken as two {}", path,
                                      distinct[first], distinct[k], kind));
  }
}

}  // namespace bdd
