#include "src/io/input_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "bdd/error.hpp"
#include "src/base/memory.hpp"
#include "src/io/descriptor.hpp"

namespace bdd {
namespace {

[[noreturn]] void refuse(const std::string& path, int error) {
  throw InputError(
      fmt::format("{}: cannot read: {}", path, std::generic_category().message(error)));
}

void grow(std::string& buffer, const std::string& path) {
  const std::size_t size = std::max<std::size_t>(2 * buffer.size(), 1 << 16);
  require_memory(1.5 * static_cast<double>(size), path + ": reading it");
  buffer.resize(size);
}

Bytes read_stream(int descriptor, const std::string& path) {
  std::string content;
  std::size_t size = 0;
  while (true) {
    if (size == content.size()) grow(content, path);
    const ssize_t got = read(descriptor, &content[size], content.size() - size);
    if (got == 0) break;
    if (got < 0 && errno != EINTR) refuse(path, errno);
    size += std::max<ssize_t>(got, 0);
  }
  content.resize(size);
  return own_bytes(std::move(content));
}

bool is_gzip(std::string_view bytes) { return bytes.substr(0, 2) == "\x1f\x8b"; }

Bytes expand(std::string_view packed, const std::string& path) {
  constexpr std::size_t kMaxAtOnce = 1 << 30;  // zlib counts in 32 bits.
  // Real tables expand about fivefold.
  constexpr std::size_t kAlwaysExpanded = 100'000'000, kMaxExpansion = 250,
                        kMaxExpanded = std::size_t{64} << 30;
  const std::size_t packed_size = packed.size();
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  std::string content;
  std::size_t size = 0;
  while (true) {
    if (size > kAlwaysExpanded &&
        (size > kMaxExpanded || size / kMaxExpansion > packed_size - packed.size())) {
      throw InputError(
          fmt::format("{}: the gzip data would expand to about {:.0f} MB; the limits are {} times "
                      "its size, and 64 GiB",
                      path,
                      1e-6 * static_cast<double>(size) * static_cast<double>(packed_size) /
                          static_cast<double>(packed_size - packed.size()),
                      kMaxExpansion));
    }
    if (size == content.size()) grow(content, path);
    stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream.next_out = reinterpret_cast<Bytef*>(&content[size]);
    const uInt offered = stream.avail_in = static_cast<uInt>(std::min(packed.size(), kMaxAtOnce));
    const uInt room = stream.avail_out =
        static_cast<uInt>(std::min(content.size() - size, kMaxAtOnce));
    const int state = inflate(&stream, Z_NO_FLUSH);
    packed.remove_prefix(offered - stream.avail_in);
    size += room - stream.avail_out;
    if (state == Z_STREAM_END) {
      if (packed.find_first_not_of('\0') == std::string_view::npos) break;
      inflateReset(&stream);  // Files joined with `cat` are one file.
    } else if (state != Z_OK) {
      throw InputError(fmt::format("{}: the gzip data is {}", path,
                                   state == Z_BUF_ERROR ? "truncated" : "corrupt"));
    }
  }
  content.resize(size);
  return own_bytes(std::move(content));
}

}  // namespace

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
             std::shared_ptr<void>(start, [size](void* mapped) { munmap(mapped, size); })};
  } else {
    bytes = read_stream(file.get(), path);
  }
  return is_gzip(bytes.view) ? expand(bytes.view, path) : bytes;
}

}  // namespace bdd
