#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "src/io/input_file.hpp"

namespace bdd {

// The lines of a text, with any line ending, and their words.
class TextLines {
 public:
  TextLines(std::string path, Bytes text)
      : path_(std::move(path)), all_(std::move(text)), rest_(all_.view) {}

  // Drops what follows `comment`, and skips lines with no word. Returns false at the end.
  bool next(char comment = 0);

  std::string_view text() const { return text_; }
  const std::vector<std::string_view>& words() const { return words_; }
  std::uint64_t line() const { return line_; }
  const std::string& path() const { return path_; }

  // Takes Fortran's 1D3 too, and infinities, but not NaN.
  double number(std::string_view word) const;
  std::uint64_t count(std::string_view word, std::uint64_t least, std::uint64_t most) const;
  // With the file and the line in front.
  std::string located(std::string_view cause) const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::string path_;
  Bytes all_;
  std::string_view rest_, text_;
  std::vector<std::string_view> words_;
  std::uint64_t line_ = 0;
};

}  // namespace bdd
