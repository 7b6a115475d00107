#include "src/io/programs/lp_tokens.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "src/base/parse.hpp"
#include "src/base/portable.hpp"
#include "src/base/text.hpp"
#include "src/io/messages.hpp"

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

// Brackets belong to a name that opens them, with all that they hold, as in x[1,2] or p(08:00).
std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  for (int depth = 0; length < text.size(); ++length) {
    const char c = text[length];
    if (c == '(') {
      const std::size_t close = text.find_first_of(") \t\\<>=", length);
      if (close != std::string_view::npos && text[close] == ')') length = close;
      continue;
    }
    depth += c == '[' ? 1 : c == ']' ? -1 : 0;
    if (static_cast<unsigned char>(c) <= ' ' || depth < 0 || c == '\\') break;
    if (depth == 0 && is_among(c, "+-<>=:*^")) break;
  }
  return std::max<std::size_t>(length, 1);
}

// Writers keep to one of end, End and END.
int letter_case_of(std::string_view word) {
  return (word[0] <= 'Z' ? 1 : 0) + (word[1] <= 'Z' && word[1] >= 'A' ? 1 : 0);
}

bool has_another_end(TextLines lines) {
  while (lines.next('\\')) {
    if (lines.words().size() == 1 && lower_case(lines.words()[0]) == "end") return true;
  }
  return false;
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
  for (std::string_view text = take_keyword(trimmed(lines_.text()));
       !(text = trimmed(text)).empty();) {
    text = text[0] == '\\' ? skip_comment(text) : take_token(text);
  }
}

// A comment ends with its line, or earlier at the mark that closes one with a star. That mark may
// also come on a later line, but only if no other comment opens first.
std::string_view LpTokens::skip_comment(std::string_view text) {
  if (text.substr(0, 2) != "\\*") return {};
  if (const std::size_t close = text.find("*\\"); close != std::string_view::npos)
    return text.substr(close + 2);
  for (TextLines ahead = lines_; text.substr(0, 3) != "\\**" && ahead.next();) {
    const std::size_t mark = ahead.text().find('\\');
    if (mark == std::string_view::npos) continue;
    if (mark == 0 || ahead.text()[mark - 1] != '*') break;
    if (!std::exchange(warned_of_comment_, true)) {
      warn(format_, lines_.located(fmt::format("all up to line {} is passed over as one comment; "
                                               "other solvers end a comment with its line",
                                               ahead.line())));
    }
    lines_ = ahead;
    return lines_.text().substr(mark + 1);
  }
  return {};
}

// A keyword starts a line.
std::string_view LpTokens::take_keyword(std::string_view text) {
  const std::string start = lower_case(text.substr(0, 20));
  for (const auto& [keyword, section] : kKeywords) {
    if (start.compare(0, keyword.size(), keyword) != 0) continue;
    const Token token{Kind::section, text.substr(0, keyword.size()), 0, section};
    const std::string_view after = text.substr(keyword.size()), rest = trimmed(after);
    const bool titled = rest == ":" && keyword.size() > 6 &&
                        (section > Section::maximize || header_.kind != Kind::section);
    if (!titled && ((!rest.empty() && after[0] > ' ' && after[0] != '\\') || is_name(token, rest)))
      continue;
    waiting_.push_back(header_ = token);
    header_indent_ = indent();
    awaits_operand_ = false;
    return titled ? "" : rest;
  }
  if (header_.kind == Kind::section && header_.section == Section::rows)
    indents_items_ = indent() > header_indent_;
  return text;
}

// Whether a word that is spelled like a keyword is a variable or a label, by all that is around it.
bool LpTokens::is_name(const Token& keyword, std::string_view rest) const {
  const bool first = header_.kind != Kind::section;
  // Only the objective and the rows may begin with a sign, and each comes once.
  const bool opens =
      keyword.section <= Section::rows &&
      (first || (header_.section < Section::rows && keyword.section == Section::rows));
  if (!rest.empty() && (is_among(rest[0], opens ? ":<>=" : ":<>=+-") || lower_case(rest) == "free"))
    return true;
  if (awaits_operand_) return true;
  const bool lists_names =
      !first && (header_.section == Section::integers || header_.section == Section::binaries);
  if (!lists_names || !builder_.has_variable(keyword.text)) return false;
  if (keyword.section == Section::end) return has_another_end(lines_);
  if (keyword.section <= Section::rows || keyword.section == header_.section ||
      indent() > header_indent_ || letter_case_of(keyword.text) != letter_case_of(header_.text)) {
    return true;
  }
  if (!indents_items_) {
    warn(format_,
         lines_.located(fmt::format(
             "'{}' is taken as a section; indent it if the variable is meant", keyword.text)));
  }
  return false;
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
  awaits_operand_ = token.kind == Kind::sign || token.is("*");
  waiting_.push_back(token);
  return text.substr(token.text.size());
}

}  // namespace bdd
