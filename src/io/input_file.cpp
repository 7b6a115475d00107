#include "src/io/input_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "bdd/error.hpp"
#include "src/base/memory.hpp"
#include "src/io/compression.hpp"
#include "src/io/descriptor.hpp"

namespace bdd {
namespace {

[[noreturn]] void refuse(const std::string& path, int error) {
  throw InputError(
      fmt::format("{}: cannot read: {}", path, std::generic_category().message(error)));
}

Bytes read_stream(int descriptor, const std::string& path) {
  GrowingBytes content(path);
  while (true) {
    char* const end = content.end();
    const ssize_t got = read(descriptor, end, content.room());
    if (got == 0) return content.take();
    if (got < 0 && errno != EINTR) refuse(path, errno);
    content.add(std::max<ssize_t>(got, 0));
  }
}

}  // namespace

char* GrowingBytes::end() {
  if (room() == 0) {
    capacity_ = std::max<std::size_t>(2 * capacity_, 1 << 16);
    require_memory(static_cast<double>(capacity_), path_ + ": reading it");
    char* const old = start_.release();
    char* const grown = static_cast<char*>(std::realloc(old, capacity_));
    start_.reset(grown != nullptr ? grown : old);
    if (grown == nullptr) throw std::bad_alloc();
  }
  return start_.get() + size_;
}

Bytes GrowingBytes::take() {
  const std::string_view view(start_.get(), size_);
  return {view, std::move(start_)};
}

void Bytes::page_out() const {
  if (!mapped) return;
  const char* start = static_cast<const char*>(owner.get());
  madvise(const_cast<char*>(start), view.data() + view.size() - start, MADV_DONTNEED);
}

Bytes own_bytes(std::string content) {
  const auto owner = std::make_shared<const std::string>(std::move(content));
  return {*owner, owner};
}

Bytes read_file(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat facts {};
  if (file.get() < 0 || fstat(file.get(), &facts) != 0) refuse(path, errno);
  Bytes bytes;
  if (S_ISREG(facts.st_mode) && facts.st_size > 0) {
    const auto size = static_cast<std::size_t>(facts.st_size);
    void* start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0);
    if (start == MAP_FAILED && errno == ENOMEM)
      require_memory(static_cast<double>(size), path + ": reading it");
    if (start == MAP_FAILED) refuse(path, errno);
    bytes = {{static_cast<const char*>(start), size},
             std::shared_ptr<void>(start, [size](void* mapped) { munmap(mapped, size); }),
             true};
  } else {
    bytes = read_stream(file.get(), path);
  }
  return expanded(bytes, path);
}

}  // namespace bdd
