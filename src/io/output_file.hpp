#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "src/io/descriptor.hpp"

namespace bdd {

// Writes a file with no name, of which a kill leaves nothing, or else under a temporary one. It
// takes its real name at `commit`, or is removed.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  // Throws if the disk has no room for this many bytes.
  void reserve(std::uint64_t bytes);
  // Brings everything to the disk, where a late "disk full" shows.
  void flush();
  void commit();
  // Gives it a temporary name beside the real one, if it has none yet.
  const std::string& temporary();
  // After `flush` and `temporary`, commits it in its folder, wherever that has moved to.
  void commit_within(const Descriptor& folder);

 private:
  [[noreturn]] void fail(int error) const;
  std::string own_link() const;
  std::string temporary_name(int attempt) const;
  void take_temporary_name(const std::function<bool(const char*)>& create);
  void write_through(std::string_view bytes);

  std::string path_;
  std::string target_;  // With links followed.
  std::string temporary_;
  bool in_place_ = false;  // For a device or a pipe.
  Descriptor file_;
  std::string buffer_;
};

// Files that belong together: none is replaced until all are written.
class OutputFolder {
 public:
  explicit OutputFolder(std::string path);

  OutputFile& add(const std::string& name);
  // In the order they were added. Of `ours`, those not added are left over from an earlier run,
  // and are removed.
  void commit(const std::vector<std::string>& ours = {});

 private:
  std::string path_;
  std::deque<OutputFile> files_;
  std::vector<std::string> names_;
};

std::string path_in(const std::string& folder, const std::string& name);

}  // namespace bdd
