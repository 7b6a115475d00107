#include <fmt/format.h>

#include <cmath>
#include <map>

#include "bdd/error.hpp"
#include "src/base/portable.hpp"
#include "src/base/text.hpp"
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
  MpsReader(const std::string& path, std::string_view text, bool fixed)
      : lines_(path, text), builder_(lines_), fixed_(fixed) {}

  void read() {
    while (section_ != MpsSection::end) {
      if (!lines_.next()) lines_.fail("the file ends without ENDATA");
      if (lines_.words()[0][0] == '*' &&
          (lines_.text()[0] == '*' || section_ < MpsSection::columns))
        continue;
      if (!read_header()) read_data();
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
    if (other_sets_ && format.on_warning) {
      format.on_warning(lines_.path() + ": only the first set of RHS, RANGES and BOUNDS is used");
    }
    return builder_.finish(format);
  }

  std::uint64_t line() const { return lines_.line(); }

 private:
  struct Row {
    char type;
    std::optional<double> rhs, range;
  };

  bool read_header() {
    const auto& words = lines_.words();
    const bool at_margin = words[0].data() == lines_.text().data();
    if (!at_margin && words.size() > 1 && section_ != MpsSection::name) return false;
    const std::string keyword = lower_case(words[0]);
    const auto found = sections().find(keyword);
    if (found == sections().end()) return false;
    const bool titles = found->second == MpsSection::name && section_ < MpsSection::rows;
    if (words.size() > 2 && !titles) return false;
    section_ = found->second;
    set_.reset();
    if (section_ == MpsSection::refused)
      lines_.fail(fmt::format("the section {} is not supported", words[0]));
    if (keyword == "qsection" && words.size() == 2 && words[1] != objective_) {
      lines_.fail("quadratic rows (QSECTION) are not supported");
    }
    if (words.size() == 2 && section_ == MpsSection::sense) set_sense(words[1]);
    if (words.size() == 2 && section_ == MpsSection::objective_name) objective_ = words[1];
    return true;
  }

  void read_data() {
    split_fields();
    switch (section_) {
      case MpsSection::sense:
        return set_sense(lines_.words()[0]);
      case MpsSection::objective_name:
        objective_ = lines_.words()[0];
        return;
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

  // In fixed form, names may hold spaces.
  void split_fields() {
    fields_ = lines_.words();
    if (!fixed_) return;
    fields_.clear();
    constexpr std::size_t kStarts[] = {0, 4, 14, 24, 39, 49, 72};
    for (int k = 0; k < 6 && kStarts[k] < lines_.text().size(); ++k) {
      const std::string_view field =
          trimmed(lines_.text().substr(kStarts[k], kStarts[k + 1] - kStarts[k]));
      if (!field.empty()) fields_.push_back(field);
    }
  }

  void require(bool holds, const char* expected) const {
    if (!holds)
      lines_.fail(fmt::format("expected {}, but the line is '{}'", expected,
                              shortened(trimmed(lines_.text()))));
  }

  void set_sense(std::string_view word) {
    const std::string sense = lower_case(word);
    builder_.program.maximize = sense == "max" || sense == "maximize" || sense == "maximise";
    require(
        builder_.program.maximize || sense == "min" || sense == "minimize" || sense == "minimise",
        "MAX or MIN");
  }

  void read_row() {
    require(fields_.size() == 2 && fields_[0].size() == 1, "a type and a name");
    const char type = lower_case(fields_[0])[0];
    require(type == 'n' || type == 'e' || type == 'l' || type == 'g', "the type N, E, L or G");
    const std::string_view name = fields_[1];
    if (free_rows_.find(name) || builder_.find_row(name))
      lines_.fail(fmt::format("the row '{}' is repeated", shortened(name)));
    if (type == 'n') {
      free_rows_.number(name);
      if (objective_.empty()) objective_ = name;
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
    const std::uint32_t column = builder_.variable(fields_[0]);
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
    other_sets_ |= name != set_;
    return name == set_;
  }

  void read_sides() {
    require(fields_.size() >= 2 && fields_.size() <= 5, "one or two rows with values");
    const std::size_t first = fields_.size() % 2;
    if (first == 1 && !is_first_set(fields_[0])) return;
    for_each_pair(first, [&](std::optional<std::uint32_t> row, double value) {
      if (!row) {
        if (section_ == MpsSection::rhs) builder_.program.constant = 0 - builder_.finite(value);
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
    const bool has_set = fields_.size() == 4 ||
                         (fields_.size() == 3 && !valued && builder_.has_variable(fields_[2]));
    if (has_set && !is_first_set(fields_[1])) return;
    const std::uint32_t column = builder_.known_variable(fields_[has_set ? 2 : 1]);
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
  bool integer_ = false, other_sets_ = false;
};

}  // namespace

// If neither form fits, the fault is that of the one that got further.
LinearProgram parse_mps(const std::string& path, std::string_view text, const TextFormat& format) {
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
