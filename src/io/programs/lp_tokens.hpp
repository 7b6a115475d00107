#pragma once

#include <deque>

#include "src/io/programs/program_builder.hpp"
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
  // The builder knows which words are variables. Comments over several lines get a warning.
  LpTokens(TextLines& lines, const ProgramBuilder& builder, const TextFormat& format)
      : lines_(lines), builder_(builder), format_(format) {}

  // Looking ahead reads no further than it must, so that a fault names the right line.
  const Token& peek(std::size_t ahead = 0);
  Token take();
  bool has_waiting() const { return !waiting_.empty(); }
  // Whether a token ahead is on the line of the one before it.
  bool continues_line(std::size_t ahead = 0) const {
    return ahead < waiting_.size() && !waiting_[ahead].starts_line;
  }

 private:
  void read_line();
  std::string_view skip_comment(std::string_view text);
  std::string_view take_keyword(std::string_view text);
  bool is_name(const Token& keyword, std::string_view rest) const;
  std::string_view take_token(std::string_view text);
  std::size_t indent() const { return lines_.words()[0].data() - lines_.text().data(); }

  TextLines& lines_;
  const ProgramBuilder& builder_;
  const TextFormat& format_;
  std::deque<Token> waiting_;
  std::uint64_t last_line_ = 0;
  Token header_{Token::Kind::symbol, ""};  // The last keyword, once there is one.
  std::size_t header_indent_ = 0;
  bool awaits_operand_ = false, indents_items_ = false, warned_of_comment_ = false;
};

}  // namespace bdd
