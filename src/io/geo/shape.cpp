#include "src/io/geo/shape.hpp"

#include <algorithm>
#include <cmath>

#include "src/base/text.hpp"
#include "src/model/numbers.hpp"
#include "src/model/outline.hpp"

namespace bdd {
namespace {

// An area that is cut at the date line would have its centroid on the other side of the Earth.
void join_across_date_line(std::vector<Drawing::Part>& parts) {
  bool east = false, west = false;
  for (const Drawing::Part& part : parts) {
    for (const auto [x, y] : part.ring) {
      if (std::abs(x) > 180 || std::abs(y) > 90 || std::abs(x) < 120) return;
      (x > 0 ? east : west) = true;
    }
  }
  for (Drawing::Part& part : parts) {
    for (Place& corner : part.ring) corner.x += east && west && corner.x < 0 ? 360 : 0;
  }
}

// Measured from a corner, since projected coordinates are large beside an area.
Place centroid_of(const std::vector<Drawing::Part>& parts) {
  const Place origin = parts.front().ring.front();
  double area = 0, x = 0, y = 0;
  for (const auto& [ring, is_hole] : parts) {
    double own_area = 0, own_x = 0, own_y = 0;
    for (std::size_t k = 0; k < ring.size(); ++k) {
      const Place& next = ring[(k + 1) % ring.size()];
      const Place a{ring[k].x - origin.x, ring[k].y - origin.y},
          b{next.x - origin.x, next.y - origin.y};
      const double cross = a.x * b.y - b.x * a.y;
      own_area += cross;
      own_x += (a.x + b.x) * cross;
      own_y += (a.y + b.y) * cross;
    }
    const double sign = (own_area < 0) == is_hole ? 1 : -1;
    area += sign * own_area;
    x += sign * own_x;
    y += sign * own_y;
  }
  return area > 0 ? Place{origin.x + x / (3 * area), origin.y + y / (3 * area)} : origin;
}

}  // namespace

Shape shape_of(Drawing drawing) {
  // Keeps a detailed file from filling the memory, and is still finer than a map of many areas.
  constexpr double kDetail = 1.0 / 1000;
  const auto no_place = [](std::string fault) { return Shape{{}, {}, std::move(fault)}; };
  std::vector<Drawing::Part>& parts = drawing.parts;
  parts.erase(std::remove_if(parts.begin(), parts.end(),
                             [](const auto& part) { return part.ring.empty(); }),
              parts.end());
  const std::string& type = drawing.type;
  if (!type.empty() && type != "POINT" && type != "MULTIPOINT" && type != "POLYGON" &&
      type != "MULTIPOLYGON") {
    return no_place("the geometry is a " + shortened(type) + ", and must be a point or a polygon");
  }
  if (drawing.points.size() > 1) return no_place("the geometry has several points");
  if (drawing.points.empty() && parts.empty()) return no_place("the geometry is missing");

  join_across_date_line(parts);
  Shape shape{parts.empty() ? drawing.points.front() : centroid_of(parts), {}, ""};
  const auto is_bad = [](const Place& place) {
    return coordinate_fault(place.x) != nullptr || coordinate_fault(place.y) != nullptr;
  };
  bool bad = is_bad(shape.centre);
  double extent = 0;
  for (Drawing::Part& part : parts) {
    bad = bad || std::any_of(part.ring.begin(), part.ring.end(), is_bad);
    extent = std::max(extent, extent_of(shape.outline.emplace_back(std::move(part.ring))));
  }
  if (bad) return no_place("a coordinate of the geometry is not a finite number");
  shape.outline = simplified(shape.outline, kDetail * extent);
  return shape;
}

}  // namespace bdd
