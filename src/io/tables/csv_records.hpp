#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace bdd {

// Splits text into records and fields, as RFC 4180 does, with any delimiter and any line ending.
class CsvRecords {
 public:
  CsvRecords(std::string_view text, char delimiter, std::uint64_t first_line = 1)
      : rest_(text), delimiter_(delimiter), line_(first_line - 1), next_line_(first_line) {}

  // Skips records that hold nothing. Returns false at the end.
  bool next();

  // Trimmed, unless they were quoted.
  const std::vector<std::string_view>& fields() const { return fields_; }
  // Why the record is malformed, or null.
  const char* fault() const { return fault_; }
  std::uint64_t line() const { return line_; }
  char delimiter() const { return delimiter_; }
  std::string_view rest() const { return rest_; }
  std::uint64_t next_line() const { return next_line_; }
  // Goes on at a line's start within the same text.
  void seek(const char* start, std::uint64_t line) {
    rest_ = {start, static_cast<std::size_t>(rest_.data() + rest_.size() - start)};
    next_line_ = line;
  }
  // A reader of the records after this one.
  CsvRecords ahead() const { return {rest_, delimiter_, next_line_}; }
  // The same, cut at line ends into pieces of about this many bytes. A cut within quotes shows as a
  // fault of the piece before it.
  std::vector<CsvRecords> pieces_ahead(std::size_t bytes, int threads) const;
  // At most this many records follow, unless lines end in a bare carriage return.
  std::size_t lines_ahead() const;

 private:
  void read_record();
  std::string_view read_plain();
  std::string_view read_quoted();

  std::string_view rest_;
  char delimiter_;
  std::uint64_t line_, next_line_;
  std::uint64_t last_line_ = 0;  // If it has been counted.
  std::vector<std::string_view> fields_;
  std::deque<std::string> unquoted_;
  const char* fault_ = nullptr;
};

}  // namespace bdd
