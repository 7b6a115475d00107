#include "src/io/sites/place_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/model/numbers.hpp"
#include "src/model/outline.hpp"

namespace bdd {

PlaceReader::PlaceReader(TableReader& table, const TableText& text, const SiteSource& source)
    : table_(table),
      text_(text),
      source_(source),
      crs_(source.crs.empty() ? text.crs : source.crs) {
  constexpr int kSampledRows = 1000;
  Shape sample{{}, {}, "none"};
  if (!text.shapes.empty() || table.has(kGeometry)) {
    TableReader rows = table;
    for (int row = 0; row < kSampledRows && !sample.fault.empty() && rows.next(); ++row)
      sample = shape_of_row(rows);
  }
  has_shapes_ = sample.fault.empty();
  from_ = choose(sample);
  optional_ = !source.needs_places &&
              (from_ == From::shapes || table.match(from_ == From::plane ? kX : kLat).guessed);
  if (from_ == From::degrees && !has_shapes_ && !source.crs.empty() && !is_geographic(source.crs)) {
    table.fail(fmt::format("'{0}' and '{1}' are degrees; for {2} to hold, give {3} x={1},y={0}",
                           table.header(kLat), table.header(kLon), source.flag("crs"),
                           source.columns.flag));
  }
  if (from_ != From::nowhere || !source.needs_places) return;
  table.fail(fmt::format(
      "the header has neither 'lat' and 'lon' nor 'x' and 'y'; {} lat=HEADER,lon=HEADER names "
      "other columns, and {} FILE takes them from another file",
      source.columns.flag, source.flag("places")));
}

PlaceReader::From PlaceReader::choose(const Shape& sample) const {
  const bool degrees = table_.has(kLat) && table_.has(kLon),
             plane = table_.has(kX) && table_.has(kY);
  if (plane && table_.match(kX).mapped) return From::plane;
  if (degrees && table_.match(kLat).mapped) return From::degrees;
  if (table_.match(kGeometry).mapped) return From::shapes;
  const bool features = !text_.shapes.empty();
  // An area's own point, such as the Census gives, is better than its centroid.
  if (features && has_shapes_ &&
      (!degrees || sample.outline.empty() || !(crs_.empty() || is_geographic(crs_))))
    return From::shapes;
  if (degrees && !(plane && table_.match(kLat).guessed && !table_.match(kX).guessed))
    return From::degrees;
  if (plane && !(has_shapes_ && (!crs_.empty() || table_.match(kX).guessed))) return From::plane;
  // Where no shape is valid, the first row will say why.
  const bool drawn = !text_.crs.empty() ||
                     (table_.has(kGeometry) && squeezed(table_.header(kGeometry)) == "geometry");
  return has_shapes_ || (drawn && source_.needs_places) ? From::shapes : From::nowhere;
}

Shape PlaceReader::shape_of_row(const TableReader& table) {
  const bool from_text =
      table.has(kGeometry) && (table.match(kGeometry).mapped || text_.crs.empty());
  const std::size_t feature = table.line() - 2;
  if (feature < text_.shapes.size() &&
      (text_.shapes[feature].fault.empty() ? !table.match(kGeometry).mapped : !from_text))
    return text_.shapes[feature];
  std::string declared;
  Shape shape = parse_wkt(table.text(kGeometry), declared);
  if (declared.empty() || !source_.crs.empty()) return shape;
  if (crs_.empty()) crs_ = declared;
  if (crs_ != declared)
    shape.fault = fmt::format("the geometry is in {}, and earlier ones in {}", declared, crs_);
  return shape;
}

Place PlaceReader::read_degrees() {
  const double longitude = table_.number(kLon, coordinate_fault),
               latitude = table_.number(kLat, coordinate_fault);
  if (longitude_fault(longitude) == nullptr && latitude_fault(latitude) == nullptr)
    return {longitude, latitude};
  if (std::min(std::abs(longitude), std::abs(latitude)) > 1000) {
    table_.reject(kLat, fmt::format("'{}' is outside -90 to 90; the places look projected, and {} "
                                    "x={},y={} takes them as they are",
                                    table_.text(kLat), source_.columns.flag, table_.header(kLon),
                                    table_.header(kLat)));
  }
  if (std::abs(latitude) <= 180 && std::abs(longitude) <= 90) {
    table_.reject(kLat, fmt::format("'{}' is outside -90 to 90; latitude and longitude look "
                                    "swapped, and {} lat={},lon={} swaps them",
                                    table_.text(kLat), source_.columns.flag, table_.header(kLon),
                                    table_.header(kLat)));
  }
  return {table_.number(kLon, longitude_fault), table_.number(kLat, latitude_fault)};
}

void PlaceReader::check(const Shape& shape) const {
  if (!shape.fault.empty()) table_.reject(shape.fault);
  const auto [x, y] = shape.centre;
  if (is_plain_degrees(crs_) && (longitude_fault(x) != nullptr || latitude_fault(y) != nullptr)) {
    table_.reject(fmt::format(
        "{}, {} is no longitude and latitude; if the places are projected, {} names their system",
        x, y, source_.flag("crs")));
  }
}

Shape PlaceReader::read() {
  if (from_ == From::nowhere || incomplete_) return {};
  try {
    Shape shape = from_ == From::shapes || (has_shapes_ && from_ == From::degrees)
                      ? shape_of_row(table_)
                      : Shape();
    if (from_ == From::degrees) {
      shape.centre = read_degrees();
      return shape;
    }
    if (from_ == From::plane) {
      shape.centre = {table_.number(kX, coordinate_fault), table_.number(kY, coordinate_fault)};
      if (source_.crs.empty()) return shape;
    }
    check(shape);
    return shape;
  } catch (const TableReader::Rejection&) {
    if (!optional_) throw;
    incomplete_ = true;
    return {};
  }
}

std::string PlaceReader::describe() const {
  if (from_ == From::nowhere || incomplete_) return "";
  if (from_ == From::shapes)
    return text_.shapes.empty() ? table_.mapping({kGeometry}) : "places from the geometry";
  return from_ == From::degrees ? table_.mapping({kLat, kLon}) : table_.mapping({kX, kY});
}

void PlaceReader::finish(PlacedSites& placed) const {
  Sites& sites = placed.sites;
  if (from_ == From::nowhere || incomplete_) {
    sites.places.clear();
    return sites.outlines.clear();
  }
  const std::string& crs = from_ == From::plane ? source_.crs : crs_;
  const bool spherical = from_ == From::degrees || is_plain_degrees(crs);
  placed.geometry = spherical ? Geometry::spherical : Geometry::planar;
  placed.crs = spherical ? "" : crs;
  placed.said_planar = from_ == From::plane && table_.match(kX).mapped;
  placed.from_gis = from_ == From::shapes;
  if (sites.outlines.empty()) return;
  sites.outlines.resize(sites.size());
  if (spherical) outlines_to_degrees(sites.outlines, crs_);
  // Finer than a screen shows, even when zoomed in.
  const double tolerance = extent_of(sites.places) / 50'000;
  for (Outline& outline : sites.outlines) outline = simplified(outline, tolerance);
}

}  // namespace bdd
