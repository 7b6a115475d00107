#include "src/io/compression.hpp"

#include <bzlib.h>
#include <fmt/format.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>

#include "bdd/error.hpp"

namespace bdd {
namespace {

enum class Unpacked { more, end, corrupt };

class Gzip {
 public:
  static constexpr const char* kName = "gzip";

  Gzip() {
    if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;
  ~Gzip() { inflateEnd(&stream); }

  Unpacked unpack(const char* from, char* to) {
    stream.next_in = reinterpret_cast<const Bytef*>(from);
    stream.next_out = reinterpret_cast<Bytef*>(to);
    const int state = inflate(&stream, Z_NO_FLUSH);
    return state == Z_STREAM_END                   ? Unpacked::end
           : state == Z_OK || state == Z_BUF_ERROR ? Unpacked::more
                                                   : Unpacked::corrupt;
  }

  z_stream stream{};
};

class Bzip2 {
 public:
  static constexpr const char* kName = "bzip2";

  Bzip2() {
    if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  Bzip2(const Bzip2&) = delete;
  Bzip2& operator=(const Bzip2&) = delete;
  ~Bzip2() { BZ2_bzDecompressEnd(&stream); }

  Unpacked unpack(const char* from, char* to) {
    stream.next_in = const_cast<char*>(from);  // It is only read.
    stream.next_out = to;
    const int state = BZ2_bzDecompress(&stream);
    return state == BZ_STREAM_END ? Unpacked::end
           : state == BZ_OK       ? Unpacked::more
                                  : Unpacked::corrupt;
  }

  bz_stream stream{};
};

// Real tables expand about fivefold.
void refuse_a_bomb(const char* codec, std::size_t taken, std::size_t given, std::size_t whole,
                   const std::string& path) {
  constexpr std::size_t kAlwaysExpanded = 100'000'000, kMaxExpansion = 250,
                        kMaxExpanded = std::size_t{64} << 30;
  if (given <= kAlwaysExpanded || (given <= kMaxExpanded && given / kMaxExpansion <= taken)) return;
  throw InputError(fmt::format(
      "{}: the {} data would expand to about {:.0f} MB; the limits are {} times its size, and 64 "
      "GiB",
      path, codec,
      1e-6 * static_cast<double>(given) * static_cast<double>(whole) / static_cast<double>(taken),
      kMaxExpansion));
}

template <class Codec>
Bytes expand(std::string_view packed, const std::string& path) {
  constexpr std::size_t kMaxAtOnce = 1 << 30;  // Both libraries count in 32 bits.
  const std::size_t whole = packed.size();
  GrowingBytes content(path);
  // Files joined with `cat` are one file.
  while (packed.find_first_not_of('\0') != std::string_view::npos) {
    Codec codec;
    for (Unpacked state = Unpacked::more; state != Unpacked::end;) {
      refuse_a_bomb(Codec::kName, whole - packed.size(), content.size(), whole, path);
      char* const end = content.end();
      const unsigned offered = codec.stream.avail_in =
          static_cast<unsigned>(std::min(packed.size(), kMaxAtOnce));
      const unsigned room = codec.stream.avail_out =
          static_cast<unsigned>(std::min(content.room(), kMaxAtOnce));
      state = codec.unpack(packed.data(), end);
      const bool stuck = state == Unpacked::more && offered == codec.stream.avail_in &&
                         room == codec.stream.avail_out;
      if (stuck || state == Unpacked::corrupt) {
        throw InputError(fmt::format("{}: the {} data is {}", path, Codec::kName,
                                     stuck ? "truncated" : "corrupt"));
      }
      packed.remove_prefix(offered - codec.stream.avail_in);
      content.add(room - codec.stream.avail_out);
    }
  }
  return content.take();
}

}  // namespace

Bytes expanded(Bytes bytes, const std::string& path) {
  const std::string_view start = bytes.view.substr(0, 10);
  if (start.substr(0, 2) == "\x1f\x8b") return expand<Gzip>(bytes.view, path);
  // After the block size comes the mark of a block, or of the end.
  if (start.size() == 10 && start.substr(0, 3) == "BZh" &&
      (start.substr(4) == "1AY&SY" || start.substr(4) == "\x17rE8P\x90")) {
    return expand<Bzip2>(bytes.view, path);
  }
  return bytes;
}

}  // namespace bdd
