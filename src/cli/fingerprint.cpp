#include "src/cli/fingerprint.hpp"

#include <fmt/format.h>

#include <chrono>
#include <filesystem>
#include <set>

namespace bdd::cli {
namespace {

namespace fs = std::filesystem;

// A pipe is never the same twice.
std::string stamp_of(const fs::path& path) {
  std::error_code absent;
  const fs::file_status status = fs::status(path, absent);
  if (!fs::exists(status) || fs::is_directory(status)) return "";
  if (!fs::is_regular_file(status))
    return std::to_string(std::chrono::system_clock::now().time_since_epoch().count());
  return fmt::format("{} {} {}", fs::absolute(path, absent).string(), fs::file_size(path, absent),
                     fs::last_write_time(path, absent).time_since_epoch().count());
}

}  // namespace

std::string fingerprint(const std::vector<std::string>& words) {
  std::string all = BDD_VERSION;
  for (const std::string& word : words) {
    // A sheet or a layer follows its file's name after a colon, and a shapefile's table lies beside
    // it.
    std::set<std::string> stamps{stamp_of(word), stamp_of(word.substr(0, word.rfind(':'))),
                                 stamp_of(fs::path(word).replace_extension(".dbf"))};
    std::error_code no_folder;
    for (const fs::directory_entry& file : fs::directory_iterator(word, no_folder))
      stamps.insert(stamp_of(file.path()));
    all += fmt::format("\n{}\n{}", word, fmt::join(stamps, "\n"));
  }
  return fmt::format("{:016x}", std::hash<std::string>()(all));
}

}  // namespace bdd::cli
