#include "src/io/text_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bdd/error.hpp"
#include "src/base/parse.hpp"
#include "src/base/text.hpp"

namespace bdd {

bool TextLines::next(char comment) {
  words_.clear();
  while (words_.empty() && !rest_.empty()) {
    constexpr std::uint64_t kLinesHeld = 1 << 18;
    if (++line_ % kLinesHeld == 0) all_.page_out();
    std::size_t end = 0;
    while (end < rest_.size() && rest_[end] != '\n' && rest_[end] != '\r') ++end;
    text_ = rest_.substr(0, end);
    const std::size_t after = rest_.find_first_not_of('\r', end);
    if (after != std::string_view::npos && rest_[after] == '\n') end = after;
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    if (comment != 0) text_ = text_.substr(0, text_.find(comment));

    const auto is_space = [&](std::size_t at) {
      return static_cast<unsigned char>(text_[at]) <= ' ';
    };
    for (std::size_t at = 0; at < text_.size(); ++at) {
      const std::size_t start = at;
      while (at < text_.size() && !is_space(at)) ++at;
      if (at > start) words_.push_back(text_.substr(start, at - start));
    }
  }
  return !words_.empty();
}

double TextLines::number(std::string_view word) const {
  std::optional<double> value = parse_double(word);
  if (!value) {
    std::string plain = lower_case(word);
    std::replace(plain.begin(), plain.end(), 'd', 'e');
    value = parse_double(plain);
  }
  if (!value || std::isnan(*value)) fail(fmt::format("'{}' is not a number", shortened(word)));
  return *value;
}

std::uint64_t TextLines::count(std::string_view word, std::uint64_t least,
                               std::uint64_t most) const {
  const std::optional<std::uint64_t> value = parse_count(word);
  if (!value || *value < least || *value > most) {
    fail(fmt::format("'{}' must be a whole number from {} to {}", shortened(word), least, most));
  }
  return *value;
}

std::string TextLines::located(std::string_view cause) const {
  return fmt::format("{}:{}: {}", path_, std::max<std::uint64_t>(line_, 1), cause);
}

void TextLines::fail(std::string_view cause) const { throw InputError(located(cause)); }

}  // namespace bdd
