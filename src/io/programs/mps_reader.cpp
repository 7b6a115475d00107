#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "bdd/error.hpp"
#include "src/base/parse.hpp"
#include "src/base/portable.hpp"
#include "src/base/text.hpp"
#include "src/io/messages.hpp"
#include "src/io/programs/program_builder.hpp"
#include "src/io/programs/program_files.hpp"

namespace bdd {
namespace {

enum class MpsSection {
  name,
  sense,
  objective_name,
  rows,
  columns,
  rhs,
  ranges,
  bounds,
  quadratic,
  end,
  refused
};

const std::map<std::string, MpsSection>& sections() {
  static const std::map<std::string, MpsSection> kSections{
      {"name", MpsSection::name},         {"objsense", MpsSection::sense},
      {"objsens", MpsSection::sense},     {"objname", MpsSection::objective_name},
      {"rows", MpsSection::rows},         {"columns", MpsSection::columns},
      {"rhs", MpsSection::rhs},           {"ranges", MpsSection::ranges},
      {"bounds", MpsSection::bounds},     {"quadobj", MpsSection::quadratic},
      {"qmatrix", MpsSection::quadratic}, {"qsection", MpsSection::quadratic},
      {"endata", MpsSection::end},        {"sos", MpsSection::refused},
      {"sets", MpsSection::refused},      {"indicators", MpsSection::refused},
      {"qcmatrix", MpsSection::refused},  {"csection", MpsSection::refused},
      {"lazycons", MpsSection::refused},  {"usercuts", MpsSection::refused},
      {"gencons", MpsSection::refused},   {"pwlobj", MpsSection::refused}};
  return kSections;
}

class MpsReader {
 public:
  MpsReader(const std::string& path, const Bytes& text, bool fixed)
      : lines_(path, text), builder_(lines_), fixed_(fixed) {}

  void read() {
    while (section_ != MpsSection::end || goes_on_after_the_end()) {
      if (!lines_.next()) lines_.fail("the file ends without ENDATA");
      if (is_comment()) {
        read_comment();
      } else if (!read_header()) {
        read_data();
      }
    }
    if (objective_named_ && !free_rows_.find(objective_)) {
      throw InputError(fmt::format("{}: OBJNAME is '{}', which is no row of the type N",
                                   lines_.path(), shortened(objective_)));
    }
  }

  LinearProgram finish(const TextFormat& format) {
    LinearProgram& program = builder_.program;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const auto [type, given_rhs, range] = rows_[i];
      const double rhs = given_rhs.value_or(0),
                   width = std::abs(range.value_or(type == 'e' ? 0 : kInfinity));
      const bool upward = type == 'g' || (type == 'e' && range > 0);
      const double other = std::isinf(width) ? (upward ? width : -width)
                           : upward          ? rhs + width
                                             : rhs - width;
      program.row_lower[i] = upward ? rhs : other;
      program.row_upper[i] = upward ? other : rhs;
    }
    if (maximize_in_comment_ && !has_sense_) {
      program.maximize = true;
      warn(format,
           lines_.path() +
               ": maximising, as PuLP's comment *SENSE:Maximize says; other solvers ignore it");
    }
    for (const auto& [kind, warning] : remarks_) warn(format, warning);
    return builder_.finish(format);
  }

  std::uint64_t line() const { return lines_.line(); }

 private:
  struct Row {
    char type;
    std::optional<double> rhs, range;
  };

  // Keeps the first of each kind, until the form of the file is certain.
  void remark(const char* kind, std::string_view text) {
    if (remarks_.count(kind) == 0) remarks_[kind] = lines_.located(text);
  }

  bool is_comment() const {
    return lines_.words()[0][0] == '*' &&
           (lines_.text()[0] == '*' || section_ < MpsSection::columns);
  }

  void read_comment() {
    if (section_ < MpsSection::rows &&
        lower_case(trimmed(lines_.text()).substr(0, 10)) == "*sense:max")
      maximize_in_comment_ = true;
  }

  // Some writers put the quadratic part after a first ENDATA, under a NAME of its own.
  bool goes_on_after_the_end() {
    std::optional<std::string> passed_over;
    for (TextLines ahead = lines_; ahead.next(); lines_ = ahead) {
      const auto found = sections().find(lower_case(ahead.words()[0]));
      if (ahead.words()[0][0] == '*') continue;
      if (!passed_over) passed_over = ahead.located("the text after ENDATA is passed over");
      if (found == sections().end()) break;
      if (found->second == MpsSection::quadratic || found->second == MpsSection::refused)
        return true;
      if (found->second != MpsSection::name) break;
    }
    if (passed_over) remarks_["end"] = *passed_over;
    return false;
  }

  bool is_row(std::string_view name) const {
    return builder_.find_row(name) || free_rows_.find(name);
  }

  // In free form, data may start at the margin, with a name that is spelled like a section.
  bool ends_in_an_entry() const {
    const auto& words = lines_.words();
    const std::size_t count = words.size();
    return count >= 2 && parse_double(words[count - 1]) &&
           (is_row(words[count - 2]) || builder_.has_variable(words[count - 2]));
  }

  bool read_header() {
    const auto& words = lines_.words();
    const bool at_margin = words[0].data() == lines_.text().data();
    if (!at_margin && words.size() > 1 && section_ != MpsSection::name) return false;
    const std::string keyword = lower_case(words[0]);
    const auto found = sections().find(keyword);
    if (found == sections().end() || ends_in_an_entry()) return false;
    const bool titles = found->second == MpsSection::name && section_ < MpsSection::rows;
    if (words.size() > 2 && !titles && found->second != MpsSection::refused) return false;
    section_ = found->second;
    set_.reset();
    if (section_ == MpsSection::refused)
      lines_.fail(fmt::format("the section {} is not supported", words[0]));
    if (keyword == "qsection" && words.size() == 2 && words[1] != objective_) {
      lines_.fail("quadratic rows (QSECTION) are not supported");
    }
    if (words.size() != 2 || titles || keyword == "qsection") return true;
    if (section_ == MpsSection::sense) {
      set_sense(words[1]);
    } else if (section_ == MpsSection::objective_name) {
      name_objective(words[1]);
    } else {
      remark("header", fmt::format("'{}' after {} is passed over", shortened(words[1]), words[0]));
    }
    return true;
  }

  void read_data() {
    split_fields();
    switch (section_) {
      case MpsSection::sense:
        require(lines_.words().size() == 1, "MAX or MIN");
        return set_sense(lines_.words()[0]);
      case MpsSection::objective_name:
        return name_objective(trimmed(lines_.text()));
      case MpsSection::rows:
        return read_row();
      case MpsSection::columns:
        return read_column();
      case MpsSection::rhs:
      case MpsSection::ranges:
        return read_sides();
      case MpsSection::bounds:
        return read_bound();
      case MpsSection::quadratic:
        require(fields_.size() == 3, "two columns and a value");
        return builder_.add_quadratic(builder_.known_variable(fields_[0]),
                                      builder_.known_variable(fields_[1]),
                                      lines_.number(fields_[2]));
      default:
        lines_.fail(
            fmt::format("'{}' is not a section of an MPS file", shortened(lines_.words()[0])));
    }
  }

  // A word that starts with $ opens a comment, unless it stands where a name must, or is a known
  // one.
  void split_fields() {
    std::string_view text = lines_.text();
    fields_ = lines_.words();
    const std::size_t first = section_ == MpsSection::bounds ? 3 : 2;
    for (std::size_t k = first; k < fields_.size(); ++k) {
      if (fields_[k][0] != '$' || is_row(fields_[k])) continue;
      text = text.substr(0, fields_[k].data() - text.data());
      fields_.resize(k);
    }
    if (fixed_) split_fixed(text);
  }

  // In fixed form, names may hold spaces, and a blank column is the last one again.
  void split_fixed(std::string_view text) {
    constexpr std::size_t kStarts[] = {0, 4, 14, 24, 39, 49, 72};
    fields_.clear();
    for (int k = 0; k < 6 && kStarts[k] < text.size(); ++k) {
      std::string_view field = trimmed(text.substr(kStarts[k], kStarts[k + 1] - kStarts[k]));
      if (k == 1 && field.empty() && fields_.empty() && section_ == MpsSection::columns)
        field = last_column_;
      if (!field.empty()) fields_.push_back(field);
    }
    if (text.size() > kStarts[6] && !trimmed(text.substr(kStarts[6])).empty())
      remark("wide", "in fixed form, the text after column 72 is passed over");
  }

  void require(bool holds, const char* expected) const {
    if (!holds)
      lines_.fail(fmt::format("expected {}, but the line is '{}'", expected,
                              shortened(trimmed(lines_.text()))));
  }

  void set_sense(std::string_view word) {
    has_sense_ = true;
    const std::string sense = lower_case(word);
    builder_.program.maximize = sense == "max" || sense == "maximize" || sense == "maximise";
    require(
        builder_.program.maximize || sense == "min" || sense == "minimize" || sense == "minimise",
        "MAX or MIN");
  }

  void name_objective(std::string_view name) {
    if (!builder_.program.cost.empty()) lines_.fail("OBJNAME must come before COLUMNS");
    objective_ = name;
    objective_named_ = true;
  }

  void read_row() {
    require(fields_.size() == 2 && fields_[0].size() == 1, "a type and a name");
    const char type = lower_case(fields_[0])[0];
    require(type == 'n' || type == 'e' || type == 'l' || type == 'g', "the type N, E, L or G");
    const std::string_view name = fields_[1];
    if (is_row(name)) lines_.fail(fmt::format("the row '{}' is repeated", shortened(name)));
    if (type == 'n') {
      free_rows_.number(name);
      if (objective_.empty()) objective_ = name;
      if (name != objective_)
        remark(
            "free",
            fmt::format("the row '{}', and any other of the type N but the objective, is dropped",
                        shortened(name)));
    } else {
      builder_.add_row(name, 0, 0);
      rows_.push_back({type, {}, {}});
    }
  }

  // Calls visit(row, value) on the pairs from `first` on. The objective is no row.
  template <class Visit>
  void for_each_pair(std::size_t first, const Visit& visit) {
    for (std::size_t k = first; k + 1 < fields_.size(); k += 2) {
      const std::optional<std::uint32_t> row = builder_.find_row(fields_[k]);
      if (!row && !free_rows_.find(fields_[k]))
        lines_.fail(fmt::format("the row '{}' is unknown", shortened(fields_[k])));
      const double value = lines_.number(fields_[k + 1]);
      if (row || fields_[k] == objective_) visit(row, value);
    }
  }

  void read_column() {
    if (fields_.size() == 3 && fields_[1] == "'MARKER'") {
      integer_ = fields_[2] == "'INTORG'";
      if (!integer_ && fields_[2] != "'INTEND'")
        lines_.fail(fmt::format("the marker {} is not supported", shortened(fields_[2])));
      return;
    }
    require(fields_.size() == 3 || fields_.size() == 5,
            "a column, and one or two rows with values");
    const std::uint32_t column = builder_.variable(last_column_ = fields_[0]);
    if (integer_) builder_.mark_integer(column, true);
    for_each_pair(1, [&](std::optional<std::uint32_t> row, double value) {
      if (row) return builder_.add_entry(*row, column, value);
      has_cost_.resize(builder_.program.cost.size());
      if (has_cost_[column])
        lines_.fail(fmt::format("the cost of '{}' is repeated", shortened(fields_[0])));
      has_cost_[column] = true;
      builder_.program.cost[column] = builder_.finite(value);
    });
  }

  bool is_first_set(std::string_view name) {
    if (!set_) set_ = name;
    if (name != set_) remark("set", "only the first set of RHS, RANGES and BOUNDS is used");
    return name == set_;
  }

  void read_sides() {
    require(fields_.size() >= 2 && fields_.size() <= 5, "one or two rows with values");
    const std::size_t first = fields_.size() % 2;
    if (first == 1 && !is_first_set(fields_[0])) return;
    for_each_pair(first, [&](std::optional<std::uint32_t> row, double value) {
      if (!row) {
        if (section_ == MpsSection::ranges)
          return remark("range", "a range on the objective is passed over");
        if (std::exchange(has_constant_, true))
          lines_.fail("the row has a value in this section already");
        builder_.program.constant = 0 - builder_.finite(value);
        return;
      }
      std::optional<double>& target =
          section_ == MpsSection::rhs ? rows_[*row].rhs : rows_[*row].range;
      if (target) lines_.fail("the row has a value in this section already");
      target = std::abs(value) >= kInfiniteBound ? std::copysign(kInfinity, value) : value;
    });
  }

  void read_bound() {
    require(fields_.size() >= 2 && fields_.size() <= 4, "a type, a column and a value");
    const std::string type = lower_case(fields_[0]);
    if (type == "sc" || type == "si")
      lines_.fail(fmt::format("semi-continuous bounds ({}) are not supported", fields_[0]));
    const bool valued =
        type == "up" || type == "lo" || type == "fx" || type == "li" || type == "ui";
    require(valued || type == "fr" || type == "mi" || type == "pl" || type == "bv",
            "a type of bound");
    require(!valued || fields_.size() > 2, "a type, a column and a value");
    const bool has_set =
        fields_.size() == 4 ||
        (fields_.size() == 3 && !valued &&
         (builder_.has_variable(fields_[2]) || !builder_.has_variable(fields_[1])));
    if (has_set && !is_first_set(fields_[1])) return;
    const std::string_view name = fields_[has_set ? 2 : 1];
    if (!builder_.has_variable(name))
      remark("new", fmt::format("the column '{}' is not in COLUMNS, so it is added with no entries",
                                shortened(name)));
    const std::uint32_t column = builder_.variable(name);
    const double value = valued ? lines_.number(fields_.back()) : 0;
    if (type == "lo" || type == "li" || type == "fx" || type == "bv")
      builder_.set_lower(column, value);
    if (type == "up" || type == "ui" || type == "fx") builder_.set_upper(column, value);
    if (type == "fr" || type == "mi") builder_.set_lower(column, -kInfinity);
    if (type == "fr" || type == "pl") builder_.set_upper(column, kInfinity);
    if (type == "bv") builder_.set_upper(column, 1);
    if (type == "bv" || type == "li" || type == "ui") builder_.mark_integer(column);
  }

  TextLines lines_;
  ProgramBuilder builder_;
  bool fixed_;
  MpsSection section_ = MpsSection::name;
  std::vector<std::string_view> fields_;
  std::string_view objective_;
  Names free_rows_;
  std::vector<Row> rows_;
  std::vector<bool> has_cost_;
  std::optional<std::string_view> set_;
  std::string_view last_column_;
  std::map<std::string, std::string> remarks_;
  bool integer_ = false, has_sense_ = false, maximize_in_comment_ = false, objective_named_ = false,
       has_constant_ = false;
};

}  // namespace

// If neither form fits, the fault is that of the one that got further.
LinearProgram parse_mps(const std::string& path, const Bytes& text, const TextFormat& format) {
  std::pair<std::uint64_t, std::string> furthest;
  for (const bool fixed : {false, true}) {
    MpsReader reader(path, text, fixed);
    try {
      reader.read();
    } catch (const InputError& error) {
      if (!fixed || reader.line() > furthest.first) furthest = {reader.line(), error.what()};
      continue;
    }
    return reader.finish(format);
  }
  throw InputError(furthest.second);
}

}  // namespace bdd
