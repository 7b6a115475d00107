// Places from a second file, joined to the sites by id.
#pragma once

#include "src/io/sites/site_table.hpp"

namespace bdd {

class PlaceFile {
 public:
  PlaceFile(const SiteSource& source, const TextFormat& format);

  // The bare form of whatever might be an id in it.
  void add_ids(Names& ids) const;
  // Rows for other sites are passed over. A site with no row is invalid.
  void join(SiteTable& table) const;

 private:
  ColumnMap map_for(const TableText& text) const;

  SiteSource source_;
  const TextFormat& format_;
  TableText text_;
};

}  // namespace bdd
