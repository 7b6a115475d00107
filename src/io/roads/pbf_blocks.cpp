#include "src/io/roads/pbf_blocks.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <memory>
#include <protozero/pbf_reader.hpp>
#include <stdexcept>
#include <vector>

#include "bdd/error.hpp"
#include "src/base/parallel.hpp"

namespace bdd {
namespace {

// libosmium takes a file that ends within a block's length, or goes on in zeros, for a whole one.
std::vector<std::string_view> data_blobs_of(std::string_view bytes, const std::string& path) {
  constexpr std::size_t kLengthBytes = 4;
  constexpr int kTypeField = 1, kDataSizeField = 3;
  std::vector<std::string_view> blobs;
  for (const std::size_t size = bytes.size(); !bytes.empty();) {
    const auto take = [&](std::size_t count) {
      if (count > bytes.size())
        throw InputError(fmt::format(
            "{}: the extract is truncated: its {} bytes end within a block; download it again",
            path, size));
      const std::string_view taken = bytes.substr(0, count);
      bytes.remove_prefix(count);
      return taken;
    };
    const std::size_t offset = size - bytes.size();
    std::size_t length = 0;
    for (const char byte : take(kLengthBytes))
      length = length << 8 | static_cast<unsigned char>(byte);
    protozero::pbf_reader header(take(length).data(), length);
    std::string type;
    std::size_t data_size = 0;
    while (header.next()) {
      if (header.tag() == kTypeField &&
          header.has_wire_type(protozero::pbf_wire_type::length_delimited)) {
        type = header.get_string();
      } else if (header.tag() == kDataSizeField &&
                 header.has_wire_type(protozero::pbf_wire_type::varint)) {
        data_size = header.get_uint32();
      } else {
        header.skip();
      }
    }
    if (type != (offset == 0 ? "OSMHeader" : "OSMData"))
      throw std::runtime_error(fmt::format("no block starts at byte {}", offset));
    const std::string_view blob = take(data_size);
    if (offset > 0) blobs.push_back(blob);
  }
  return blobs;
}

template <class Visit>
void for_each_pbf_field(std::string_view message, int field, const Visit& visit) {
  for (protozero::pbf_reader reader(message.data(), message.size());
       reader.next(field, protozero::pbf_wire_type::length_delimited);) {
    const protozero::data_view value = reader.get_view();
    visit(std::string_view(value.data(), value.size()));
  }
}

// libosmium ends each key and value with a zero, so one more would shift a way's later tags.
void require_strings_without_zeros(std::string_view block) {
  constexpr int kStringTableField = 1, kStringField = 1;
  for_each_pbf_field(block, kStringTableField, [&](std::string_view table) {
    for_each_pbf_field(table, kStringField, [](std::string_view text) {
      if (text.find('\0') != std::string_view::npos)
        throw std::runtime_error("a tag holds a zero byte");
    });
  });
}

}  // namespace

void require_sound_blocks(std::string_view bytes, const std::string& path, int threads) {
  constexpr int kRawField = 1, kZlibField = 3;
  constexpr uLongf kLargestBlock = uLongf{32} << 20;  // By the format's rules.
  if (bytes.substr(0, 16).find("OSMHeader") == std::string_view::npos)
    throw InputError(
        path + ": this is no OpenStreetMap extract in PBF form; `osmium cat` converts other forms");
  const std::vector<std::string_view> blobs = data_blobs_of(bytes, path);
  std::vector<std::unique_ptr<char[]>> unpacked(thread_count(threads));
  parallel_for(blobs.size(), threads, [&](std::size_t k, int thread) {
    for_each_pbf_field(blobs[k], kRawField, require_strings_without_zeros);
    for_each_pbf_field(blobs[k], kZlibField, [&](std::string_view packed) {
      std::unique_ptr<char[]>& block = unpacked[thread];
      if (!block) block.reset(new char[kLargestBlock]);  // Most of it is never touched.
      uLongf size = kLargestBlock;
      if (uncompress(reinterpret_cast<Bytef*>(block.get()), &size,
                     reinterpret_cast<const Bytef*>(packed.data()), packed.size()) != Z_OK)
        throw std::runtime_error(
            fmt::format("the data at byte {} cannot be unpacked", blobs[k].data() - bytes.data()));
      require_strings_without_zeros({block.get(), size});
    });
  });
}

}  // namespace bdd
