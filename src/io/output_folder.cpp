#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "bdd/error.hpp"
#include "src/io/output_file.hpp"

namespace bdd {
namespace {

namespace fs = std::filesystem;

bool among(const std::vector<std::string>& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

// A folder beside the real one that already looks as the real one will, by hard links. It takes the
// real one's name while that is changed file by file, so that a kill never leaves a mix of two
// results. The real one then returns, since a shell or a viewer may have it open.
class StandIn {
 public:
  explicit StandIn(const std::string& folder) {
    folder_ = fs::canonical(folder, error_);
    std::string pattern = folder_.string() + ".XXXXXX";
    if (!error_ && mkdtemp(pattern.data()) != nullptr) path_ = pattern;
  }
  StandIn(const StandIn&) = delete;
  StandIn& operator=(const StandIn&) = delete;
  ~StandIn() {
    if (swapped_ && swap()) swapped_ = false;
    if (!swapped_ && !path_.empty()) fs::remove_all(path_, error_);
  }

  // Fails if the folder holds other folders, or the file system cannot do it.
  bool take_over(std::deque<OutputFile>& files, const std::vector<std::string>& names,
                 const std::vector<std::string>& outdated) {
    if (path_.empty()) return false;
    std::vector<std::string> temporaries;
    for (std::size_t k = 0; k < files.size(); ++k) {
      if (!link(files[k].temporary(), names[k])) return false;
      temporaries.push_back(fs::path(files[k].temporary()).filename());
    }
    for (fs::directory_iterator entry(folder_, error_), end; entry != end;
         entry.increment(error_)) {
      const std::string name = entry->path().filename();
      if (!entry->is_regular_file(error_) || entry->is_symlink(error_)) return false;
      if (!among(names, name) && !among(outdated, name) && !among(temporaries, name) &&
          !link(entry->path(), name))
        return false;
    }
    if (!error_) fs::permissions(path_, fs::status(folder_, error_).permissions(), error_);
    return swapped_ = !error_ && swap();
  }

 private:
  bool link(const std::string& file, const std::string& name) const {
    return ::link(file.c_str(), (path_ / name).c_str()) == 0;
  }
  bool swap() const {
    return renameat2(AT_FDCWD, path_.c_str(), AT_FDCWD, folder_.c_str(), RENAME_EXCHANGE) == 0;
  }

  fs::path folder_, path_;
  std::error_code error_;
  bool swapped_ = false;
};

}  // namespace

OutputFolder::OutputFolder(std::string path) : path_(std::move(path)) {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error)
    throw OutputError(fmt::format("{}: cannot create the folder: {}", path_, error.message()));
}

OutputFile& OutputFolder::add(const std::string& name) {
  names_.push_back(name);
  return files_.emplace_back(path_in(path_, name));
}

void OutputFolder::commit(const std::vector<std::string>& ours) {
  for (OutputFile& file : files_) file.flush();
  const Descriptor folder(open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  StandIn stand_in(path_);
  const bool moved =
      files_.size() > 1 && folder.get() >= 0 && stand_in.take_over(files_, names_, ours);
  for (OutputFile& file : files_) moved ? file.commit_within(folder) : file.commit();
  for (const std::string& name : ours) {
    if (!among(names_, name)) unlinkat(folder.get(), name.c_str(), 0);
  }
}

}  // namespace bdd
