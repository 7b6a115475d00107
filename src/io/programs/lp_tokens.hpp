#pragma once

#include <deque>

#include "src/io/text_lines.hpp"

namespace bdd {

// The words of a CPLEX LP file.
struct Token {
  enum class Kind { name, number, sign, relation, symbol, section };
  enum class Section {
    minimize,
    maximize,
    rows,
    bounds,
    integers,
    binaries,
    refused,
    end,
    missing_end
  };

  Kind kind;
  std::string_view text;
  double value = 0;  // A number; or -1 and 1 for the signs and for < and >, and 0 for =.
  Section section = Section::end;
  bool starts_line = true;

  bool is(std::string_view symbol) const { return kind == Kind::symbol && text == symbol; }
};

class LpTokens {
 public:
  explicit LpTokens(TextLines& lines) : lines_(lines) {}

  // Looking ahead reads no further than it must, so that a fault names the right line.
  const Token& peek(std::size_t ahead = 0);
  Token take();
  // Whether the next token is on the line of the last.
  bool continues_line() const { return !waiting_.empty() && !waiting_.front().starts_line; }

 private:
  void read_line();
  std::string_view take_keyword(std::string_view text);
  std::string_view take_token(std::string_view text);

  TextLines& lines_;
  std::deque<Token> waiting_;
  std::uint64_t last_line_ = 0;
  bool in_comment_ = false;
};

}  // namespace bdd
