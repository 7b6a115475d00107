#include "src/io/programs/lp_tokens.hpp"

#include <algorithm>
#include <utility>

#include "src/base/parse.hpp"
#include "src/base/portable.hpp"
#include "src/base/text.hpp"

namespace bdd {
namespace {

using Kind = Token::Kind;
using Section = Token::Section;

constexpr std::pair<std::string_view, Section> kKeywords[] = {
    {"minimize", Section::minimize},
    {"minimise", Section::minimize},
    {"minimum", Section::minimize},
    {"min", Section::minimize},
    {"maximize", Section::maximize},
    {"maximise", Section::maximize},
    {"maximum", Section::maximize},
    {"max", Section::maximize},
    {"subject to", Section::rows},
    {"such that", Section::rows},
    {"st", Section::rows},
    {"st.", Section::rows},
    {"s.t.", Section::rows},
    {"bounds", Section::bounds},
    {"bound", Section::bounds},
    {"general constraints", Section::refused},
    {"general", Section::integers},
    {"generals", Section::integers},
    {"gen", Section::integers},
    {"integer", Section::integers},
    {"integers", Section::integers},
    {"binary", Section::binaries},
    {"binaries", Section::binaries},
    {"bin", Section::binaries},
    {"semi-continuous", Section::refused},
    {"semis", Section::refused},
    {"semi", Section::refused},
    {"sos", Section::refused},
    {"lazy constraints", Section::refused},
    {"user cuts", Section::refused},
    {"end", Section::end}};

bool is_among(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

// Brackets belong to a name that opens them, as in x[1,2].
std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  for (int depth = 0; length < text.size(); ++length) {
    const char c = text[length];
    depth += c == '[' ? 1 : c == ']' ? -1 : 0;
    if (static_cast<unsigned char>(c) <= ' ' || depth < 0 || c == '\\') break;
    if (depth == 0 && is_among(c, "+-<>=:*^")) break;
  }
  return std::max<std::size_t>(length, 1);
}

}  // namespace

const Token& LpTokens::peek(std::size_t ahead) {
  while (waiting_.size() <= ahead) read_line();
  return waiting_[ahead];
}

Token LpTokens::take() {
  const Token token = peek();
  waiting_.pop_front();
  return token;
}

void LpTokens::read_line() {
  if (!lines_.next())
    return waiting_.push_back({Kind::section, "the end of the file", 0, Section::missing_end});
  std::string_view text = trimmed(lines_.text());
  if (!in_comment_) text = take_keyword(text);
  while (!(text = trimmed(text)).empty()) {
    if (in_comment_ || text.substr(0, 2) == "\\*") {
      const std::size_t close = text.find("*\\");
      // A row of stars is an ordinary comment, which nothing closes.
      in_comment_ = close == std::string_view::npos && text.substr(0, 3) != "\\**";
      if (close == std::string_view::npos) return;
      text.remove_prefix(close + 2);
    } else if (text[0] == '\\') {
      return;
    } else {
      text = take_token(text);
    }
  }
}

// A keyword starts a line. Followed by an operator, it is a name that happens to be spelled so.
std::string_view LpTokens::take_keyword(std::string_view text) {
  const std::string start = lower_case(text.substr(0, 20));
  for (const auto& [keyword, section] : kKeywords) {
    if (start.compare(0, keyword.size(), keyword) != 0) continue;
    const std::string_view after = text.substr(keyword.size()), rest = trimmed(after);
    const bool titled = rest == ":" && keyword.size() > 6;
    const bool opens =
        section == Section::minimize || section == Section::maximize || section == Section::rows;
    if (!rest.empty() && !titled && rest[0] != '\\' &&
        (after[0] > ' ' || is_among(rest[0], opens ? ":<>=" : ":<>=+-") ||
         lower_case(rest) == "free")) {
      continue;
    }
    waiting_.push_back({Kind::section, text.substr(0, keyword.size()), 0, section});
    return titled ? "" : rest;
  }
  return text;
}

std::string_view LpTokens::take_token(std::string_view text) {
  Token token{Kind::symbol, text.substr(0, 1)};
  if (text.substr(0, 2) == "->" || text.substr(0, 3) == "<->") {
    lines_.fail("indicator constraints are not supported");
  } else if (is_among(text[0], "+-")) {
    token = {Kind::sign, token.text, text[0] == '+' ? 1.0 : -1.0};
  } else if (is_among(text[0], "<>=")) {
    token = {Kind::relation, text.substr(0, text.find_first_not_of("<>="))};
    const bool less = is_among('<', token.text), greater = is_among('>', token.text);
    if (token.text.size() > 2 || (less && greater))
      lines_.fail("'" + shortened(token.text) + "' is not a relation");
    token.value = less ? -1 : greater ? 1 : 0;
  } else if (is_among(text[0], "0123456789.")) {
    const auto [stop, error] =
        fast_float::from_chars(text.data(), text.data() + text.size(), token.value);
    token = {Kind::number, text.substr(0, stop - text.data()), token.value};
    const std::string_view word = text.substr(0, name_length(text));
    if (text.substr(word.size(), 1) == ":") {
      token = {Kind::name, word};
    } else if (error != std::errc() || text.substr(token.text.size(), 1).find_first_of(".,") == 0) {
      lines_.fail("'" + shortened(word) + "' is not a number");
    }
  } else if (!is_among(text[0], ":*^[]/")) {
    token = {Kind::name, text.substr(0, name_length(text))};
    const std::string lower = token.text.size() <= 8 ? lower_case(token.text) : "";
    if (lower == "inf" || lower == "infinity") token = {Kind::number, token.text, kInfinity};
    if (lower == "nan") lines_.fail("'" + std::string(token.text) + "' is not a number");
  }
  token.starts_line = std::exchange(last_line_, lines_.line()) != lines_.line();
  waiting_.push_back(token);
  return text.substr(token.text.size());
}

}  // namespace bdd
