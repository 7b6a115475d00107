#pragma once

#include <string>
#include <vector>

#include "bdd/io.hpp"
#include "src/base/id_index.hpp"
#include "src/io/text_lines.hpp"

namespace bdd {

// Collects a program from a file whose entries come in any order. Faults name the present line.
class ProgramBuilder {
 public:
  explicit ProgramBuilder(const TextLines& lines) : lines_(lines) {}

  // Adds it, between 0 and infinity, if it is new.
  std::uint32_t variable(std::string_view name);
  std::uint32_t known_variable(std::string_view name) const;
  bool has_variable(std::string_view name) const { return variables_.find(name).has_value(); }
  // The name must be new. An empty one becomes R1, R2 and so on, by position, once all are known.
  std::uint32_t add_row(std::string_view name, double lower, double upper);
  std::optional<std::uint32_t> find_row(std::string_view name) const { return rows_.find(name); }

  double finite(double value) const;
  void add_entry(std::uint32_t row, std::uint32_t variable, double value);
  // Adds q x y / 2 to the objective.
  void add_quadratic(std::uint32_t x, std::uint32_t y, double q);

  void set_lower(std::uint32_t variable, double bound);
  void set_upper(std::uint32_t variable, double bound);
  // With `binary_unless_bounded`, the variable lies in [0, 1] if the file gives it no bound.
  void mark_integer(std::uint32_t variable, bool binary_unless_bounded = false);

  LinearProgram finish(const TextFormat& format);

  LinearProgram program;  // All but its matrix and names, until `finish`.

 private:
  // Of an entry of the program's matrix, until that is put in order.
  struct Source {
    std::uint32_t variable, line;
  };
  struct Marks {
    bool lower = false, upper = false, integer = false, binary = false;
  };

  void sort_entries();
  void build_matrix();
  std::vector<std::string> take_row_names();

  const TextLines& lines_;
  Names variables_, rows_;
  std::vector<Source> sources_;
  std::vector<Marks> marks_;
  std::uint32_t last_variable_ = 0;
};

}  // namespace bdd
