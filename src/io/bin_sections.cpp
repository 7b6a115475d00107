#include "src/io/bin_sections.hpp"

#include <fmt/format.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <cstring>
#include <filesystem>
#include <fstream>

#include "bdd/error.hpp"
#include "src/base/parallel.hpp"
#include "src/io/file_kind.hpp"
#include "src/io/output_file.hpp"

namespace bdd {
namespace {

// The line ending shows a transfer that rewrote the file as text.
constexpr std::string_view kMagic = "BDDGPU\r\n";
constexpr std::uint64_t kAlignment = 64;

struct Header {
  char magic[8];
  std::uint32_t version;
  std::uint32_t sections;
  std::uint64_t file_size;
};

struct Entry {
  char name[8];
  std::uint64_t offset, size, checksum;
};

std::uint64_t aligned(std::uint64_t offset) { return divide_up(offset, kAlignment) * kAlignment; }

std::uint64_t directory_end(std::uint64_t sections) {
  return sizeof(Header) + sections * sizeof(Entry);
}

// A hash of the hashes of pieces, so that threads can share the work.
std::uint64_t checksum(std::string_view bytes, int threads) {
  constexpr std::size_t kPiece = 1 << 20;
  std::vector<std::uint64_t> hashes(divide_up(bytes.size(), kPiece));
  parallel_for(hashes.size(), threads, [&](std::size_t index, int) {
    const std::string_view piece = bytes.substr(index * kPiece, kPiece);
    hashes[index] = XXH3_64bits(piece.data(), piece.size());
  });
  return XXH3_64bits(hashes.data(), hashes.size() * sizeof(std::uint64_t));
}

template <class T>
void append(std::string& bytes, const T& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

template <class T>
T read_at(std::string_view bytes, std::uint64_t offset) {
  T value{};
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

}  // namespace

bool starts_as_bin(const std::string& path) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent)) return false;
  std::string start(kMagic.size(), '\0');
  std::ifstream(path, std::ios::binary)
      .read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == kMagic;
}

void write_sections(const std::string& path, const std::vector<BinSection>& sections, int threads,
                    std::uint32_t version) {
  OutputFile file(path);
  Header header{{}, version, static_cast<std::uint32_t>(sections.size()), 0};
  kMagic.copy(header.magic, sizeof header.magic);
  std::vector<Entry> entries;
  header.file_size = directory_end(sections.size()) + sizeof(std::uint64_t);
  for (const BinSection& section : sections) {
    Entry entry{
        {}, aligned(header.file_size), section.bytes.size(), checksum(section.bytes, threads)};
    section.name.copy(entry.name, sizeof entry.name);
    header.file_size = entry.offset + entry.size;
    entries.push_back(entry);
  }
  std::string head;
  append(head, header);
  for (const Entry& entry : entries) append(head, entry);
  append(head, checksum(head, 1));

  file.reserve(header.file_size);
  file.write(head);
  std::uint64_t written = head.size();
  for (const BinSection& section : sections) {
    file.write(std::string(aligned(written) - written, '\0'));
    file.write(section.bytes);
    written = aligned(written) + section.bytes.size();
  }
  file.commit();
}

SectionFile::SectionFile(std::string path, int threads)
    : path_(std::move(path)), file_(read_file(path_)) {
  const std::string_view all = file_.view;
  const auto truncated = [&](std::uint64_t needed) {
    throw InputError(fmt::format("{}: the file is truncated: it has {} bytes and needs {}", path_,
                                 all.size(), needed));
  };
  if (all.substr(0, kMagic.size()) != kMagic.substr(0, all.size())) {
    refuse_known_binary(all, path_);
    throw InputError(path_ +
                     ": not a bdd-gpu instance (.bin), nor named .mps, .lp or .min; tables need "
                     "--demand and --supply");
  }
  if (all.size() < sizeof(Header)) truncated(sizeof(Header));
  const auto header = read_at<Header>(all, 0);
  if (header.version > kBinVersion) {
    throw InputError(fmt::format(
        "{}: format version {} is newer than this program, which reads up to {}; upgrade bdd-gpu",
        path_, header.version, kBinVersion));
  }
  std::uint64_t end = directory_end(header.sections);
  if (end + sizeof(std::uint64_t) > all.size()) {
    if (header.file_size > all.size()) truncated(header.file_size);
    corrupt("the list of sections is longer than the file");
  }
  if (checksum(all.substr(0, end), 1) != read_at<std::uint64_t>(all, end)) {
    corrupt("the header's checksum does not match");
  }
  if (header.file_size > all.size()) truncated(header.file_size);
  end += sizeof(std::uint64_t);

  for (std::uint32_t index = 0; index < header.sections; ++index) {
    const auto entry = read_at<Entry>(all, directory_end(index));
    const std::string name(entry.name, strnlen(entry.name, sizeof entry.name));
    if (entry.offset != aligned(end) || entry.offset > all.size() ||
        entry.size > all.size() - entry.offset ||
        all.substr(end, entry.offset - end).find_first_not_of('\0') != std::string_view::npos) {
      corrupt("the section '" + name + "' is out of place");
    }
    sections_[name] = all.substr(entry.offset, entry.size);
    if (checksum(sections_[name], threads) != entry.checksum) {
      corrupt("the checksum of the section '" + name + "' does not match");
    }
    end = entry.offset + entry.size;
  }
  if (end != all.size()) corrupt("there are bytes after the last section");
}

std::string_view SectionFile::bytes(const std::string& name) const {
  if (!has(name)) corrupt("the section '" + name + "' is missing");
  return sections_.at(name);
}

void SectionFile::corrupt(const std::string& cause) const {
  throw InputError(fmt::format("{}: the file is corrupt: {}", path_, cause));
}

}  // namespace bdd
