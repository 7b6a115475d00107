#pragma once

#include <cstdlib>
#include <memory>
#include <string>
#include <string_view>

namespace bdd {

// A file's whole content, aligned for any number type.
struct Bytes {
  std::string_view view;
  std::shared_ptr<const void> owner;
  bool mapped = false;

  // A mapped file's pages then no longer count as our memory, until they are read again.
  void page_out() const;
};

Bytes own_bytes(std::string content);

// For the content of a file whose size is not known beforehand. Room that is never written takes no
// memory, and a large buffer grows without being copied.
class GrowingBytes {
 public:
  explicit GrowingBytes(const std::string& path) : path_(path) {}

  // Where the next bytes go. It first makes room, if there is none and memory allows.
  char* end();
  std::size_t room() const { return capacity_ - size_; }
  std::size_t size() const { return size_; }
  void add(std::size_t written) { size_ += written; }
  Bytes take();

 private:
  const std::string& path_;
  std::unique_ptr<char, decltype(&std::free)> start_{nullptr, std::free};
  std::size_t size_ = 0, capacity_ = 0;
};

// Maps a file into memory. A pipe is read to its end, and gzip or bzip2 is expanded.
Bytes read_file(const std::string& path);

}  // namespace bdd
