#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace bdd {

// A file's whole content, aligned for any number type.
struct Bytes {
  std::string_view view;
  std::shared_ptr<const void> owner;
};

Bytes own_bytes(std::string content);

// Doubles a buffer for the content of `path`, if memory allows.
void grow(std::string& buffer, const std::string& path);

// Maps a file into memory. A pipe is read to its end, and gzip or bzip2 is expanded.
Bytes read_file(const std::string& path);

}  // namespace bdd
