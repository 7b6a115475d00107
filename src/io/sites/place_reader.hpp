#pragma once

#include "src/io/sites/site_columns.hpp"

namespace bdd {

// Reads each row's place and outline, from columns of numbers, from the feature's geometry, or
// from a column of well-known text.
class PlaceReader {
 public:
  // `table` is at its header. Throws if places are needed and it has none.
  PlaceReader(TableReader& table, const TableText& text, const SiteSource& source);

  // The row's. It may reject the row.
  Shape read();
  // As `role=HEADER,...`, or in words.
  std::string describe() const;
  // Says what the places mean, or drops them if they are not needed and some row had none.
  void finish(PlacedSites& placed) const;

 private:
  enum class From { nowhere, degrees, plane, shapes };

  From choose(const Shape& sample) const;
  Shape shape_of_row(const TableReader& table);
  Place read_degrees();
  void check(const Shape& shape) const;

  TableReader& table_;
  const TableText& text_;
  const SiteSource& source_;
  std::string crs_;
  bool has_shapes_ = false, optional_ = false, incomplete_ = false;
  From from_ = From::nowhere;
};

}  // namespace bdd
