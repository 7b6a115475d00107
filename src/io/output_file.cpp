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
  in_place_ = exists && !S_ISREG(facts.st_mode);
  if (in_place_) {
    file_ = Descriptor(open(path_.c_str(), O_WRONLY | O_CLOEXEC));
    if (file_.get() < 0) fail(errno);
    return;
  }
  std::error_code error;
  if (const fs::path real = fs::canonical(path_, error); !error) target_ = real.string();
  const mode_t mode = exists ? facts.st_mode & 0777 : 0666;
  const fs::path folder = fs::path(target_).parent_path() / ".";
  file_ = Descriptor(open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode));
  // A name that is too long must fail now, and not when all the work is done.
  if (file_.get() >= 0 && access(own_link().c_str(), F_OK) == 0 &&
      access(temporary_name(0).c_str(), F_OK) != 0 && errno == ENOENT) {
    return;
  }
  take_temporary_name([&](const char* name) {
    file_ = Descriptor(open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
    return file_.get() >= 0;
  });
}

std::string OutputFile::own_link() const { return fmt::format("/proc/self/fd/{}", file_.get()); }

std::string OutputFile::temporary_name(int attempt) const {
  return fmt::format("{}.{}-{}.tmp", target_, getpid(), attempt);
}

void OutputFile::take_temporary_name(const std::function<bool(const char*)>& create) {
  for (int attempt = 0; temporary_.empty(); ++attempt) {
    std::string name = temporary_name(attempt);
    if (create(name.c_str())) {
      temporary_ = std::move(name);
    } else if (errno != EEXIST) {
      fail(errno);
    }
  }
}

const std::string& OutputFile::temporary() {
  if (in_place_) return temporary_;
  const std::string link = own_link();
  take_temporary_name([&](const char* name) {
    return linkat(AT_FDCWD, link.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
  });
  return temporary_;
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
  if (in_place_ || bytes == 0) return;
  // Other failures only mean that this file system cannot tell in advance.
  if (fallocate(file_.get(), FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(bytes)) != 0 &&
      (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)) {
    fail(errno);
  }
}

void OutputFile::flush() {
  write_through(buffer_);
  buffer_.clear();
  if (!in_place_ && fdatasync(file_.get()) != 0 && errno != EINVAL) fail(errno);
}

void OutputFile::commit() {
  flush();
  if (!in_place_ && std::rename(temporary().c_str(), target_.c_str()) != 0) fail(errno);
  temporary_.clear();
}

void OutputFile::commit_within(const Descriptor& folder) {
  const fs::path from = fs::path(temporary_).filename(), to = fs::path(target_).filename();
  if (renameat(folder.get(), from.c_str(), folder.get(), to.c_str()) != 0) fail(errno);
  temporary_.clear();
}

}  // namespace bdd
