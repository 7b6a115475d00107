#include <fmt/format.h>

#include <algorithm>

#include "src/base/portable.hpp"
#include "src/base/text.hpp"
#include "src/io/messages.hpp"
#include "src/io/programs/lp_tokens.hpp"
#include "src/io/programs/program_builder.hpp"
#include "src/io/programs/program_files.hpp"

namespace bdd {
namespace {

using Kind = Token::Kind;
using Section = Token::Section;

class LpReader {
 public:
  LpReader(const std::string& path, const Bytes& text, const TextFormat& format)
      : format_(format), lines_(path, text), builder_(lines_), tokens_(lines_, builder_, format) {}

  LinearProgram read() {
    const Token sense = expect(Kind::section, "Minimize or Maximize");
    if (sense.section > Section::maximize) fail_at(sense, "Minimize or Maximize");
    builder_.program.maximize = sense.section == Section::maximize;
    read_objective();
    while (true) {
      const Token header = expect(Kind::section, "a sign or a section");
      if (header.section == Section::end) return finish();
      if (header.section == Section::missing_end) lines_.fail("the file ends without End");
      if (header.section <= Section::maximize) lines_.fail("there is a second objective");
      while (!next_is(Kind::section)) read_item(header);
    }
  }

 private:
  struct Expression {
    std::vector<std::pair<std::uint32_t, double>> terms;
    double constant = 0;
  };

  LinearProgram finish() {
    if (tokens_.has_waiting() || lines_.next('\\'))
      warn(format_, lines_.located("the text after End is passed over"));
    return builder_.finish(format_);
  }

  bool next_is(Kind kind) { return tokens_.peek().kind == kind; }
  [[noreturn]] void fail_at(const Token& token, const char* expected) const {
    lines_.fail(fmt::format("expected {}, but found '{}'", expected, shortened(token.text)));
  }
  Token expect(Kind kind, const char* expected) {
    if (!next_is(kind)) fail_at(tokens_.peek(), expected);
    return tokens_.take();
  }
  bool take_if(std::string_view symbol) {
    return tokens_.peek().is(symbol) && tokens_.take().is(symbol);
  }
  double take_signs() {
    double sign = 1;
    while (next_is(Kind::sign)) sign *= tokens_.take().value;
    return sign;
  }
  double take_number() {
    const double sign = take_signs();
    return sign * expect(Kind::number, "a number").value;
  }
  std::uint32_t take_variable() { return builder_.variable(expect(Kind::name, "a variable").text); }
  std::string_view take_label() {
    if (!next_is(Kind::name) || !tokens_.peek(1).is(":")) return {};
    const std::string_view label = tokens_.take().text;
    tokens_.take();
    return label;
  }

  void read_item(const Token& header) {
    if (header.section == Section::rows) return read_row();
    if (header.section == Section::bounds) return read_bound();
    if (header.section == Section::refused)
      lines_.fail(fmt::format("the section '{}' is not supported", header.text));
    const std::uint32_t variable = take_variable();
    builder_.mark_integer(variable);
    if (header.section != Section::binaries) return;
    builder_.set_lower(variable, std::max(builder_.program.lower[variable], 0.0));
    builder_.set_upper(variable, std::min(builder_.program.upper[variable], 1.0));
  }

  Expression read_expression(bool objective) {
    Expression sum;
    for (bool first = true;
         first ? !next_is(Kind::section) && !next_is(Kind::relation) : next_is(Kind::sign);
         first = false) {
      double factor = take_signs();
      if (take_if("[")) {
        if (!objective) lines_.fail("quadratic rows are not supported");
        read_squares(factor);
        continue;
      }
      const bool has_number = next_is(Kind::number);
      if (has_number) factor *= tokens_.take().value;
      if (has_number && !take_if("*") && !next_is(Kind::name)) {
        sum.constant += builder_.finite(factor);
      } else {
        sum.terms.emplace_back(take_variable(), builder_.finite(factor));
      }
    }
    return sum;
  }

  // What stands in the brackets of [ 2 x ^ 2 + y * y ] / 2.
  void read_squares(double sign) {
    while (!take_if("]")) {
      double factor = sign * take_signs();
      if (next_is(Kind::number)) factor *= tokens_.take().value;
      const std::uint32_t variable = take_variable();
      const bool squared = take_if("^") && take_number() == 2;
      if (!squared && !take_if("*")) fail_at(tokens_.peek(), "^ 2 or *");
      builder_.add_quadratic(variable, squared ? variable : take_variable(), factor);
    }
    if (!take_if("/") || take_number() != 2) lines_.fail("the quadratic part must end in ] / 2");
  }

  void read_objective() {
    take_label();
    const Expression objective = read_expression(true);
    for (const auto& [variable, factor] : objective.terms)
      builder_.program.cost[variable] += factor;
    builder_.program.constant = builder_.finite(objective.constant);
  }

  std::size_t count_signs() {
    std::size_t signs = 0;
    while (tokens_.peek(signs).kind == Kind::sign) ++signs;
    return signs;
  }

  bool starts_with_a_side() {
    const std::size_t signs = count_signs();
    return tokens_.peek(signs).kind == Kind::number &&
           tokens_.peek(signs + 1).kind == Kind::relation;
  }

  void read_row() {
    const std::uint32_t row = builder_.add_row(take_label(), -kInfinity, kInfinity);
    const auto limit = [&](double relation, double side) {
      if (relation >= 0) builder_.program.row_lower[row] = side;
      if (relation <= 0) builder_.program.row_upper[row] = side;
    };
    // A side may be infinite, as in -inf <= x + y <= 2, but no other constant.
    const std::optional<double> left =
        starts_with_a_side() ? std::optional(take_number()) : std::nullopt;
    Expression sum = left ? Expression{{}, *left} : read_expression(false);
    const double relation = expect(Kind::relation, "a sign or a relation").value;
    const std::size_t signs = count_signs();
    // A number comes first in 1 <= x + y <= 2. In 0 <= 5, a name on the next line starts another
    // row.
    const auto is_variable = [&](std::size_t ahead) {
      return tokens_.peek(ahead).kind == Kind::name && !tokens_.peek(ahead + 1).is(":");
    };
    const bool ranged =
        sum.terms.empty() && (tokens_.peek(signs).kind == Kind::name ||
                              (tokens_.continues_line(signs + 1) &&
                               (is_variable(signs + 1) || tokens_.peek(signs + 1).is("*"))));
    if (ranged) {
      const double side = sum.constant;
      sum = read_expression(false);
      limit(-relation, side - sum.constant);
    }
    if (!ranged || next_is(Kind::relation)) {
      const double right = ranged ? tokens_.take().value : relation;
      if (right != relation || (ranged && relation == 0))
        lines_.fail("the two relations of a range must both be <= or both be >=");
      limit(right, take_number() - sum.constant);
      if (tokens_.continues_line() && !tokens_.peek(1).is(":"))
        fail_at(tokens_.peek(), "the end of the row after its number");
    }
    std::sort(sum.terms.begin(), sum.terms.end());
    for (auto term = sum.terms.begin(); term != sum.terms.end();) {
      auto [variable, factor] = *term;
      while (++term != sum.terms.end() && term->first == variable) factor += term->second;
      builder_.add_entry(row, variable, factor);
    }
  }

  void read_bound() {
    std::uint32_t variable = 0;
    const auto limit = [&](double relation, double bound) {
      if (relation >= 0) builder_.set_lower(variable, bound);
      if (relation <= 0) builder_.set_upper(variable, bound);
    };
    if (next_is(Kind::name)) {
      variable = take_variable();
      if (lower_case(tokens_.peek().text) == "free") {
        tokens_.take();
        limit(1, -kInfinity);
        return limit(-1, kInfinity);
      }
    } else {
      const double left = take_number(), relation = expect(Kind::relation, "a relation").value;
      variable = take_variable();
      limit(-relation, left);
      if (!tokens_.continues_line() || !next_is(Kind::relation)) return;
    }
    const double relation = expect(Kind::relation, "a relation or 'free'").value;
    limit(relation, take_number());
  }

  const TextFormat& format_;
  TextLines lines_;
  ProgramBuilder builder_;
  LpTokens tokens_;
};

}  // namespace

LinearProgram parse_cplex_lp(const std::string& path, const Bytes& text, const TextFormat& format) {
  return LpReader(path, text, format).read();
}

}  // namespace bdd
