#include "src/io/tables/csv_records.hpp"

#include <algorithm>

#include "src/base/text.hpp"

namespace bdd {

bool CsvRecords::next() {
  while (!rest_.empty()) {
    read_record();
    const auto filled = [](std::string_view field) { return !field.empty(); };
    if (fault_ != nullptr || std::any_of(fields_.begin(), fields_.end(), filled)) return true;
  }
  return false;
}

std::vector<CsvRecords> CsvRecords::pieces_ahead(std::size_t bytes) const {
  std::vector<CsvRecords> pieces;
  std::uint64_t line = next_line_;
  for (std::string_view rest = rest_; !rest.empty();) {
    const std::size_t size = std::min(rest.find('\n', bytes), rest.size() - 1) + 1;
    line += pieces.emplace_back(rest.substr(0, size), delimiter_, line).lines_ahead() - 1;
    rest.remove_prefix(size);
  }
  return pieces;
}

std::size_t CsvRecords::lines_ahead() const {
  std::size_t lines = 1;
  for (std::size_t at = 0; (at = rest_.find('\n', at)) != std::string_view::npos; ++at) ++lines;
  return lines;
}

void CsvRecords::read_record() {
  fields_.clear();
  if (!unquoted_.empty()) unquoted_.clear();
  fault_ = nullptr;
  line_ = next_line_++;
  if (rest_.substr(0, 3) == "\ufeff") rest_.remove_prefix(3);  // Of files joined into one.
  while (true) {
    while (!rest_.empty() && rest_.front() == ' ') rest_.remove_prefix(1);
    fields_.push_back(!rest_.empty() && rest_.front() == '"' ? read_quoted() : read_plain());
    if (rest_.empty()) return;
    const char end = rest_.front();
    rest_.remove_prefix(1);
    if (end == delimiter_) continue;
    if (end == '\r') {
      const std::size_t after = rest_.find_first_not_of('\r');
      if (after != std::string_view::npos && rest_[after] == '\n') rest_.remove_prefix(after + 1);
    }
    return;
  }
}

std::string_view CsvRecords::read_plain() {
  const char delimiter = delimiter_;
  const std::string_view rest = rest_;
  std::size_t size = 0;
  while (size < rest.size() && rest[size] != delimiter && rest[size] != '\n' && rest[size] != '\r')
    ++size;
  const std::string_view field = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return trimmed(field);
}

std::string_view CsvRecords::read_quoted() {
  bool doubled = false;
  std::size_t close = rest_.find('"', 1);
  while (close != std::string_view::npos && rest_.substr(close + 1, 1) == "\"") {
    doubled = true;
    close = rest_.find('"', close + 2);
  }
  if (close == std::string_view::npos) {
    fault_ = "a quote is opened and never closed";
    rest_ = {};
    return {};
  }
  std::string_view field = rest_.substr(1, close - 1);
  rest_.remove_prefix(close + 1);
  next_line_ += std::count(field.begin(), field.end(), '\n');
  if (!read_plain().empty()) fault_ = "there is text after a closing quote";
  if (!doubled) return field;
  std::string& text = unquoted_.emplace_back();
  for (std::size_t at = 0; at < field.size(); at += field[at] == '"' ? 2 : 1) text += field[at];
  return text;
}

}  // namespace bdd
