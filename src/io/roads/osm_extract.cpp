#include "src/io/roads/osm_extract.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/reader.hpp>
#include <osmium/osm/node.hpp>
#include <osmium/osm/way.hpp>
#include <stdexcept>

#include "bdd/error.hpp"
#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"
#include "src/base/text.hpp"
#include "src/io/input_file.hpp"
#include "src/io/messages.hpp"
#include "src/io/roads/pbf_blocks.hpp"

namespace bdd {
namespace {

class ExtractReader {
 public:
  // The bytes are given, since libosmium would take some paths for addresses to download.
  ExtractReader(std::string_view bytes, int threads)
      : bytes_(bytes), pool_(thread_count(threads)) {}

  void read_ways(Travel travel) {
    for_each<osmium::Way>(osmium::osm_entity_bits::way, [&](const osmium::Way& way) {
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
    require_sound_blocks(file.view, path, threads);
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
