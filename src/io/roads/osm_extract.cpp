#include "src/io/roads/osm_extract.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/reader.hpp>
#include <osmium/osm/node.hpp>
#include <osmium/osm/way.hpp>
#include <protozero/pbf_reader.hpp>
#include <stdexcept>

#include "bdd/error.hpp"
#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"
#include "src/base/text.hpp"
#include "src/io/input_file.hpp"
#include "src/io/messages.hpp"

namespace bdd {
namespace {

// libosmium takes a file that ends within a block's length, or goes on in zeros, for a whole one.
void require_whole_blocks(std::string_view bytes, const std::string& path) {
  constexpr std::size_t kLengthBytes = 4;
  constexpr int kTypeField = 1, kDataSizeField = 3;
  if (bytes.substr(0, 16).find("OSMHeader") == std::string_view::npos)
    throw InputError(
        path + ": this is no OpenStreetMap extract in PBF form; `osmium cat` converts other forms");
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
    take(data_size);
  }
}

// libosmium ends each key and value with a zero, and would read past a list that has one more.
void require_paired_tags(const osmium::Way& way) {
  const osmium::TagList& tags = way.tags();
  if (std::count(tags.data() + sizeof tags, tags.data() + tags.byte_size(), 0) % 2 != 0)
    throw std::runtime_error(fmt::format("a tag of way {} holds a zero byte", way.id()));
}

class ExtractReader {
 public:
  // The bytes are given, since libosmium would take some paths for addresses to download.
  ExtractReader(std::string_view bytes, int threads)
      : bytes_(bytes), pool_(thread_count(threads)) {}

  void read_ways(Travel travel) {
    for_each<osmium::Way>(osmium::osm_entity_bits::way, [&](const osmium::Way& way) {
      require_paired_tags(way);
      const auto use = street_use(travel, [&](const char* key) {
        return std::string_view(way.tags().get_value_by_key(key, ""));
      });
      if (!use) return;
      const std::size_t first = references_.size();
      for (const osmium::NodeRef& node : way.nodes()) references_.push_back(node.ref());
      ways_.push_back({first, references_.size(), *use});
    });
    require_memory(150.0 * static_cast<double>(references_.size()), "the road network");
    ids_ = references_;
    std::sort(ids_.begin(), ids_.end());
    ids_.erase(std::unique(ids_.begin(), ids_.end()), ids_.end());
  }

  void read_nodes() {
    streets_.places.assign(ids_.size(), {NAN, NAN});
    for_each<osmium::Node>(osmium::osm_entity_bits::node, [&](const osmium::Node& node) {
      const std::size_t at = position_of(node.id());
      if (at < ids_.size() && ids_[at] == node.id() && node.location().valid())
        streets_.places[at] = {node.location().lon(), node.location().lat()};
    });
  }

  Streets streets() && {
    std::vector<std::uint32_t>& nodes = streets_.way_nodes;
    for (const Streets::Way& way : ways_) {
      std::size_t first = nodes.size();
      for (std::size_t at = way.first; at <= way.end; ++at) {
        const std::size_t node = at < way.end ? position_of(references_[at]) : ids_.size();
        if (node < ids_.size() && !std::isnan(streets_.places[node].x)) {
          nodes.push_back(static_cast<std::uint32_t>(node));
          continue;
        }
        if (nodes.size() >= first + 2) streets_.ways.push_back({first, nodes.size(), way.use});
        first = nodes.size();
      }
    }
    return std::move(streets_);
  }

 private:
  template <class Object, class Visit>
  void for_each(osmium::osm_entity_bits::type kind, const Visit& visit) {
    osmium::io::Reader reader(osmium::io::File(bytes_.data(), bytes_.size(), "pbf"), kind,
                              osmium::io::read_meta::no, pool_);
    while (osmium::memory::Buffer buffer = reader.read()) {
      for (const Object& object : buffer.select<Object>()) visit(object);
    }
    reader.close();
  }

  std::size_t position_of(osmium::object_id_type id) const {
    return std::lower_bound(ids_.begin(), ids_.end(), id) - ids_.begin();
  }

  std::string_view bytes_;
  osmium::thread::Pool pool_;
  std::vector<osmium::object_id_type> references_, ids_;
  std::vector<Streets::Way> ways_;  // With positions in `references_`.
  Streets streets_;
};

}  // namespace

bool is_osm_extract(const std::string& path) {
  const std::string extension = extension_of(path);
  return extension == ".pbf" || extension == ".osm";
}

Streets read_streets(const std::string& path, Travel travel, const TextFormat& format,
                     int threads) {
  const Bytes file = read_file(path);
  Streets streets;
  const auto damaged = [&](const std::exception& error) {
    return InputError(fmt::format("{}: the extract is damaged: {}", path, error.what()));
  };
  try {
    require_whole_blocks(file.view, path);
    ExtractReader reader(file.view, threads);
    reader.read_ways(travel);
    reader.read_nodes();
    streets = std::move(reader).streets();
  } catch (const Error&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw damaged(error);
  }
  if (streets.ways.empty())
    throw InputError(
        fmt::format("{}: the extract has no way to {} on; if it should, it may be truncated", path,
                    travel == Travel::walk ? "walk" : "drive"));
  const auto lacking = std::count_if(streets.places.begin(), streets.places.end(),
                                     [](const Place& place) { return std::isnan(place.x); });
  if (lacking > 0)
    warn(format,
         fmt::format(
             "{}: {} of the ways' {} nodes are not in the extract, so those ways are cut there",
             path, lacking, streets.places.size()));
  note(format, fmt::format("{}: {} usable ways, with {} nodes", path, streets.ways.size(),
                           streets.places.size()));
  return streets;
}

}  // namespace bdd
