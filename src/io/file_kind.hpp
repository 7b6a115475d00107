// Tells a binary format by its first bytes, so that a message can name it.
#pragma once

#include <string>
#include <string_view>

namespace bdd {

struct FileKind {
  const char* name = nullptr;  // With its article. Null if the bytes are of no known binary format.
  const char* advice = "";
  bool through_gdal = false;
};

FileKind kind_of(std::string_view bytes, const std::string& path);

// Throws InputError for any such format.
void refuse_known_binary(std::string_view bytes, const std::string& path);

}  // namespace bdd
