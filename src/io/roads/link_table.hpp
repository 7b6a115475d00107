#pragma once

#include "src/arcs/routing.hpp"
#include "src/io/sites/id_matcher.hpp"

namespace bdd {

// The table of directed links in `--roads`.
class LinkTable {
 public:
  explicit LinkTable(const TableFiles& files);

  std::optional<std::uint32_t> find_node(std::string_view name) {
    return nodes_->find(name, &liberty_);
  }
  // Once the sites have found their nodes.
  RoadNetwork joined(const std::vector<std::uint32_t>& demand_nodes,
                     const std::vector<std::uint32_t>& supply_nodes) &&;
  // As the header of the costs suggests, or empty.
  const std::string& unit() const { return unit_; }

 private:
  const TableFiles& files_;
  RoadNetwork network_;
  std::optional<IdMatcher> nodes_;
  IdMatcher::Liberty liberty_;
  std::string unit_;
};

}  // namespace bdd
