#include "src/io/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>

#include "bdd/error.hpp"
#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"
#include "src/io/file_kind.hpp"

namespace bdd {
namespace {

using namespace std::string_view_literals;

struct Decoded {
  std::string text;  // Up to the first byte that is not valid.
  bool whole;

  std::size_t line() const { return 1 + std::count(text.begin(), text.end(), '\n'); }
};

Decoded decode(std::string_view bytes, const std::string& encoding) {
  iconv_t handle = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1) {
    throw InputError(fmt::format("--encoding: '{}' is not a known encoding", encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> guard(handle, iconv_close);
  Decoded decoded{"", true};
  decoded.text.reserve(bytes.size());
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it.
  for (std::size_t left = bytes.size(); left > 0 && decoded.whole;) {
    char buffer[1 << 14];
    char* out = buffer;
    std::size_t room = sizeof buffer;
    decoded.whole = iconv(handle, &in, &left, &out, &room) != SIZE_MAX || errno == E2BIG;
    decoded.text.append(buffer, out);
  }
  return decoded;
}

// What a byte-order mark, or the zero bytes of wide ASCII, give away.
std::string marked_encoding(std::string_view bytes) {
  for (const auto& [mark, name] : {std::pair{"\xff\xfe\0\0"sv, "UTF-32LE"},
                                   {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                   {"\xff\xfe"sv, "UTF-16LE"},
                                   {"\xfe\xff"sv, "UTF-16BE"},
                                   {"\xef\xbb\xbf"sv, "UTF-8"}}) {
    if (bytes.substr(0, mark.size()) == mark) return name;
  }
  if (bytes.size() < 4) return "";
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return "";
}

// With no zero byte.
bool is_ascii(std::string_view bytes, int threads) {
  constexpr std::size_t kPiece = 4 << 20;
  std::atomic<unsigned char> all{0};
  parallel_for(divide_up(bytes.size(), kPiece), threads, [&](std::size_t piece, int) {
    unsigned char seen = 0;
    for (const char byte : bytes.substr(piece * kPiece, kPiece))
      seen |= static_cast<unsigned char>(byte | (byte - 1));
    all |= seen;
  });
  return all < 0x80;
}

void refuse_zero_bytes(std::string_view text, const std::string& path) {
  if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
    throw InputError(fmt::format("{}:{}: a zero byte; this is not a text file", path,
                                 1 + std::count(text.begin(), text.begin() + zero, '\n')));
  }
}

Bytes to_utf8(Bytes bytes, const std::string& path, const TextFormat& format, int threads) {
  std::string encoding = marked_encoding(bytes.view);
  if (encoding.empty() && format.encoding != "auto") encoding = format.encoding;
  if (bytes.view.substr(0, 3) == "\xef\xbb\xbf" && is_ascii(bytes.view.substr(3), threads))
    return bytes;
  if (encoding.empty() && is_ascii(bytes.view, threads)) return bytes;
  // Before any decoding, so that the encoding is not blamed for a binary file.
  if (encoding.empty()) refuse_zero_bytes(bytes.view, path);
  require_memory(2.0 * static_cast<double>(bytes.view.size()), path + ": reading it");
  Decoded decoded = decode(bytes.view, encoding.empty() ? "UTF-8" : encoding);
  if (!decoded.whole && encoding.empty()) {
    if (format.on_warning) {
      format.on_warning(
          fmt::format("{}:{}: not UTF-8, so read as Windows-1252; --encoding names another", path,
                      decoded.line()));
    }
    encoding = "Windows-1252";
    decoded = decode(bytes.view, encoding);
  }
  if (!decoded.whole) {
    throw InputError(fmt::format("{}:{}: the text is not valid {}; --encoding names another", path,
                                 decoded.line(), encoding));
  }
  refuse_zero_bytes(decoded.text, path);
  return own_bytes(std::move(decoded.text));
}

// A line that is too long must cross one of a few evenly spaced places.
void refuse_endless_lines(std::string_view text, const std::string& path) {
  constexpr std::size_t kLongestLine = std::size_t{256} << 20;
  for (std::size_t at = 0; at < text.size(); at += kLongestLine / 2) {
    const std::size_t start = text.find_last_of("\r\n", at) + 1;
    const std::size_t length = std::min(text.find_first_of("\r\n", start), text.size()) - start;
    if (length <= kLongestLine) continue;
    throw InputError(fmt::format("{}:{}: the line has {} bytes, and the limit is 256 MiB", path,
                                 1 + std::count(text.begin(), text.begin() + start, '\n'), length));
  }
}

}  // namespace

bool is_utf8(std::string_view bytes) { return is_ascii(bytes, 1) || decode(bytes, "UTF-8").whole; }

Bytes read_text(const std::string& path, const TextFormat& format) {
  return as_text(read_file(path), path, format);
}

Bytes as_text(Bytes bytes, const std::string& path, const TextFormat& format, int threads) {
  refuse_known_binary(bytes.view, path);
  Bytes text = to_utf8(std::move(bytes), path, format, threads);
  while (text.view.substr(0, 3) == "\xef\xbb\xbf") text.view.remove_prefix(3);
  // DOS ends a file with Ctrl-Z.
  if (!text.view.empty() && text.view.back() == '\x1a') text.view.remove_suffix(1);
  refuse_endless_lines(text.view, path);
  return text;
}

}  // namespace bdd
