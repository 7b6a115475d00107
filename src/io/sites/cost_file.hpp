// One file of costs, and the way it is laid out.
#pragma once

#include "src/io/sites/id_matcher.hpp"
#include "src/io/sites/short_ids.hpp"
#include "src/io/sites/site_table.hpp"
#include "src/io/tables/table_reader.hpp"

namespace bdd {

// One side of the problem as a cost table sees it.
struct CostSide {
  explicit CostSide(const SiteTable& sites);

  const SiteTable& table;
  IdMatcher ids;  // Of the sites, and after them of the rows that were left out.
  ShortIds short_ids{ids.list()};
};

struct CostLayout {
  enum class Kind {
    pairs,   // Two ids and a cost on each row.
    matrix,  // Ids along the top and down the side.
    bare,    // Costs alone, in the order of the site tables.
  };

  Kind kind;
  TableReader rows;
  bool transposed = false;  // A row, or its first id, is a supplier's.
};

enum PairColumn : std::size_t { kOrigin, kDest, kPairCost, kPairLimit };
std::vector<Column> pair_columns();

// Infinite where the cell is blank, or holds one of the words for no route.
double cost_in(TableReader& table, std::size_t column);

class CostFile {
 public:
  CostFile(const std::string& path, const TableFiles& files);

  const std::string& path() const { return text_.path; }
  bool has_limits() const { return has_limits_; }
  // The bare form of what might be ids of that side, from the first rows.
  void add_ids(bool of_supply, Names& ids) const;
  CostLayout layout(const CostSide& demand, const CostSide& supply, const TextFormat& format) const;

 private:
  TableText text_;
  ColumnMap map_;
  std::string no_header_;  // Why it has no header of pairs, if it has none.
  bool has_limits_ = false;
};

}  // namespace bdd
