// The container of a `.bin` file: named, checksummed sections. See docs/formats.md.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "src/io/input_file.hpp"

namespace bdd {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, ".bin files are used in place");

// Only a problem with rules is written in version 2, which version 1's readers must not half read.
constexpr std::uint32_t kBinVersion = 2;

struct BinSection {
  std::string name;  // Up to 8 bytes.
  std::string_view bytes;
};

void write_sections(const std::string& path, const std::vector<BinSection>& sections, int threads,
                    std::uint32_t version = 1);

class SectionFile {
 public:
  // Checks every byte of the file.
  SectionFile(std::string path, int threads);

  bool has(const std::string& name) const { return sections_.count(name) != 0; }
  std::string_view bytes(const std::string& name) const;
  const std::shared_ptr<const void>& owner() const { return file_.owner; }

  // The section, which must hold exactly `count` items.
  template <class T>
  const T* array(const std::string& name, std::uint64_t count) const {
    const std::string_view section = bytes(name);
    if (section.size() % sizeof(T) != 0 || section.size() / sizeof(T) != count) {
      corrupt("the section '" + name + "' has the wrong size");
    }
    return reinterpret_cast<const T*>(section.data());
  }

  [[noreturn]] void corrupt(const std::string& cause) const;

 private:
  std::string path_;
  Bytes file_;
  std::map<std::string, std::string_view> sections_;
};

// An instance may have any name, even that of a table. A pipe is not looked into.
bool starts_as_bin(const std::string& path);

}  // namespace bdd
