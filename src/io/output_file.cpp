#include "src/io/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "bdd/error.hpp"

namespace bdd {

namespace fs = std::filesystem;

std::string path_in(const std::string& folder, const std::string& name) {
  return (fs::path(folder) / name).string();
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)), target_(path_) {
  struct stat facts {};
  const bool exists = stat(path_.c_str(), &facts) == 0;
  if (exists && !S_ISREG(facts.st_mode)) {
    file_ = Descriptor(open(path_.c_str(), O_WRONLY | O_CLOEXEC));
    if (file_.get() < 0) fail(errno);
    return;
  }
  std::error_code error;
  if (const fs::path real = fs::canonical(path_, error); !error) target_ = real.string();
  for (int attempt = 0; file_.get() < 0; ++attempt) {
    const std::string name = fmt::format("{}.{}-{}.tmp", target_, getpid(), attempt);
    const mode_t mode = exists ? facts.st_mode & 0777 : 0666;
    file_ = Descriptor(open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
    if (file_.get() < 0 && errno != EEXIST) fail(errno);
    temporary_ = name;
  }
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::fail(int error) const {
  throw OutputError(
      fmt::format("{}: cannot write: {}", path_, std::generic_category().message(error)));
}

void OutputFile::write(std::string_view bytes) {
  constexpr std::size_t kBufferSize = 1 << 16;
  if (buffer_.size() + bytes.size() > kBufferSize) {
    write_through(buffer_);
    buffer_.clear();
  }
  if (bytes.size() > kBufferSize) return write_through(bytes);
  buffer_ += bytes;
}

void OutputFile::write_through(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file_.get(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail(errno);
    if (written > 0) bytes.remove_prefix(written);
  }
}

void OutputFile::reserve(std::uint64_t bytes) {
  if (temporary_.empty() || bytes == 0) return;
  // Other failures only mean that this file system cannot tell in advance.
  if (fallocate(file_.get(), FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(bytes)) != 0 &&
      (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)) {
    fail(errno);
  }
}

void OutputFile::flush() {
  write_through(buffer_);
  buffer_.clear();
  if (!temporary_.empty() && fdatasync(file_.get()) != 0 && errno != EINVAL) fail(errno);
}

void OutputFile::commit() {
  flush();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail(errno);
  temporary_.clear();
}

void OutputFile::commit_within(const Descriptor& folder) {
  const fs::path from = fs::path(temporary_).filename(), to = fs::path(target_).filename();
  if (renameat(folder.get(), from.c_str(), folder.get(), to.c_str()) != 0) fail(errno);
  temporary_.clear();
}

}  // namespace bdd
