#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "src/io/descriptor.hpp"

namespace bdd {

// What is kept in memory of an item of a batch.
struct BatchRow {
  std::string name, status;  // No status means that it has not been solved.
  std::optional<double> objective{}, unmet{}, seconds{};
  bool bad_input = false;
};

// A batch's results, as they come: batch.csv, and all their JSON in batch.jsonl, from which a batch
// that was killed goes on. With no folder, there is only a journal with no name.
class BatchFolder {
 public:
  // An item's key stands for all that its result depends on. A journal's entry with that key is
  // taken over, unless it was interrupted or failed.
  BatchFolder(std::string folder, const std::vector<std::string>& names,
              std::vector<std::string> keys);

  const std::vector<BatchRow>& rows() const { return rows_; }
  // `json` is one line, from `summary_json`.
  void add(std::size_t index, const std::string& json);
  std::string json_of(std::size_t index) const;
  // Puts batch.csv in the order of the items.
  void write_table();

 private:
  struct Extent {
    std::uint64_t start = 0, size = 0;
  };

  void take_over(std::string_view journal);
  void append(const Descriptor& file, std::string_view text, const char* name) const;

  std::string folder_;
  std::vector<std::string> keys_;
  std::vector<BatchRow> rows_;
  std::vector<Extent> entries_;  // In the journal.
  Descriptor journal_, table_;
  std::uint64_t journal_size_ = 0;
};

}  // namespace bdd
