#include "src/io/tables/csv_records.hpp"

#include <algorithm>

#include "src/base/parallel.hpp"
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

std::vector<CsvRecords> CsvRecords::pieces_ahead(std::size_t bytes, int threads) const {
  std::vector<CsvRecords> pieces;
  for (std::string_view rest = rest_; !rest.empty(); rest.remove_prefix(pieces.back().rest_.size()))
    pieces.emplace_back(rest.substr(0, std::min(rest.find('\n', bytes), rest.size() - 1) + 1),
                        delimiter_);
  std::vector<std::size_t> lines(pieces.size());
  parallel_for(pieces.size(), threads,
               [&](std::size_t k, int) { lines[k] = pieces[k].lines_ahead() - 1; });
  for (std::uint64_t k = 0, line = next_line_; k < pieces.size(); ++k) {
    pieces[k] = {pieces[k].rest_, delimiter_, line};
    pieces[k].last_line_ = line += lines[k];
  }
  return pieces;
}

std::size_t CsvRecords::lines_ahead() const {
  if (last_line_ >= next_line_) return last_line_ - next_line_ + 1;
  constexpr std::size_t kBlock = 240;  // A count in one byte is many times quicker.
  std::size_t lines = 1;
  for (std::size_t at = 0; at < rest_.size(); at += kBlock) {
    std::uint8_t in_block = 0;
    for (const char c : rest_.substr(at, kBlock)) in_block += c == '\n' ? 1 : 0;
    lines += in_block;
  }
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
    const std::string_view field =
        !rest_.empty() && rest_.front() == '"' ? read_quoted() : read_plain();
    fields_.emplace_back(field.data(), field.size());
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
