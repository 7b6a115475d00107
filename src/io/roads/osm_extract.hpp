#pragma once

#include "bdd/io.hpp"
#include "src/io/roads/street_rules.hpp"

namespace bdd {

// The ways that one kind of travel can use.
struct Streets {
  struct Way {
    std::size_t first, end;  // In `way_nodes`; at least two.
    StreetUse use;
  };

  std::vector<Place> places;  // By node.
  std::vector<std::uint32_t> way_nodes;
  std::vector<Way> ways;
};

bool is_osm_extract(const std::string& path);

// Reads `.osm.pbf` with libosmium. A way is cut where the extract lacks its nodes.
Streets read_streets(const std::string& path, Travel travel, const TextFormat& format, int threads);

}  // namespace bdd
