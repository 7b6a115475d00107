#include "src/io/results/batch_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/mman.h>

#include <cerrno>
#include <map>
#include <system_error>

#include "src/io/json.hpp"
#include "src/io/results/result_folder.hpp"
#include "src/io/tables/table_writer.hpp"

namespace bdd {
namespace {

constexpr const char *kJournal = "batch.jsonl", *kBatchTable = "batch.csv";

[[noreturn]] void refuse_batch_file(const std::string& path) {
  throw OutputError(
      fmt::format("{}: cannot write: {}", path, std::generic_category().message(errno)));
}

Descriptor open_to_append(const std::string& path) {
  Descriptor file(open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666));
  if (file.get() < 0) refuse_batch_file(path);
  return file;
}

BatchRow row_of(const Json& result) {
  return {result.at("name").get<std::string>(),
          result.at("status").get<std::string>(),
          number_at(result, "objective"),
          number_at(result, "unmet"),
          number_at(result.value("seconds", Json::object()), "total"),
          result.value("bad_input", false)};
}

std::string line_of(const BatchRow& row) {
  std::string line;
  CsvRows(line).row(row.name, row.status, row.objective, row.unmet, row.seconds);
  return line;
}

}  // namespace

BatchFolder::BatchFolder(std::string folder, const std::vector<std::string>& names,
                         std::vector<std::string> keys)
    : folder_(std::move(folder)), keys_(std::move(keys)), entries_(names.size()) {
  for (const std::string& name : names) rows_.push_back({name, ""});
  if (folder_.empty()) {
    journal_ = Descriptor(memfd_create(kJournal, MFD_CLOEXEC));
    if (journal_.get() < 0) refuse_batch_file(kJournal);
    return;
  }
  try_result_folder(folder_, {kBatchTable}, 0);
  const std::string path = path_in(folder_, kJournal);
  journal_ = open_to_append(path);
  if (flock(journal_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw OutputError(folder_ + ": another batch is writing here");
  take_over(read_file(path).view);
  // A kill may have left half a line.
  if (ftruncate(journal_.get(), static_cast<off_t>(journal_size_)) != 0) refuse_batch_file(path);
  write_table();
}

void BatchFolder::take_over(std::string_view journal) {
  std::multimap<std::string, std::size_t> by_key;
  for (std::size_t index = 0; index < keys_.size(); ++index) by_key.emplace(keys_[index], index);
  for (std::size_t end = 0; (end = journal.find('\n', journal_size_)) != std::string_view::npos;
       journal_size_ = end + 1) {
    try {
      const Json entry = Json::parse(journal.substr(journal_size_, end - journal_size_));
      const BatchRow row = row_of(entry.at("result"));
      if (row.status == "interrupted" || row.status == "error" || row.status == "device_error")
        continue;
      for (auto [same, last] = by_key.equal_range(entry.at("key").get<std::string>()); same != last;
           ++same) {
        rows_[same->second] = row;
        entries_[same->second] = {journal_size_, end - journal_size_};
      }
    } catch (const Json::exception&) {
      continue;  // Its item is solved again.
    }
  }
}

void BatchFolder::append(const Descriptor& file, std::string_view text, const char* name) const {
  while (!text.empty()) {
    const ssize_t written = write(file.get(), text.data(), text.size());
    if (written < 0 && errno != EINTR) refuse_batch_file(path_in(folder_, name));
    text.remove_prefix(std::max<ssize_t>(written, 0));
  }
}

void BatchFolder::add(std::size_t index, const std::string& json) {
  const Json entry{{"key", keys_[index]}, {"result", Json::parse(json)}};
  const std::string line = to_line(entry);
  append(journal_, line, kJournal);
  entries_[index] = {journal_size_, line.size()};
  journal_size_ += line.size();
  rows_[index] = row_of(entry.at("result"));
  if (!folder_.empty()) append(table_, line_of(rows_[index]), kBatchTable);
}

std::string BatchFolder::json_of(std::size_t index) const {
  std::string line(entries_[index].size, ' ');
  if (pread(journal_.get(), line.data(), line.size(), static_cast<off_t>(entries_[index].start)) !=
      static_cast<ssize_t>(line.size()))
    throw OutputError(path_in(folder_, kJournal) + ": cannot read it back");
  return to_line(Json::parse(line).at("result"));
}

void BatchFolder::write_table() {
  if (folder_.empty()) return;
  const std::string path = path_in(folder_, kBatchTable);
  OutputFile file(path);
  file.write("name,status,objective,unmet,seconds\n");
  for (const BatchRow& row : rows_) {
    if (!row.status.empty()) file.write(line_of(row));
  }
  file.commit();
  table_ = open_to_append(path);
}

}  // namespace bdd
