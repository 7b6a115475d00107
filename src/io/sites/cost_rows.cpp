#include "src/io/sites/cost_rows.hpp"

#include <fmt/format.h>

#include "src/base/memory.hpp"
#include "src/base/portable.hpp"
#include "src/io/sites/plain_pairs.hpp"

namespace bdd {
namespace {

class CostRowReader {
 public:
  CostRowReader(const CostLayout& layout, TableReader& rows, const CostContext& context)
      : layout_(layout),
        rows_(rows),
        context_(context),
        sides_{layout.transposed ? &context.supply : &context.demand,
               layout.transposed ? &context.demand : &context.supply} {}

  CostRows read() && {
    if (layout_.kind == CostLayout::Kind::pairs) {
      reserve_in_huge_pages(read_.arcs, rows_.lines_ahead());
      while (read_plain_pairs() || read_pair()) {
      }
      return std::move(read_);
    }
    if (layout_.kind == CostLayout::Kind::bare) {
      across_ = sides_[1]->table.site_of_row;
    } else {
      across_.push_back(kNone);
      for (std::size_t column = 1; column < rows_.headers().size(); ++column)
        across_.push_back(site_of(rows_.header(column), 1, column));
    }
    while (rows_.read_next(read_.invalid, [&] { read_matrix_row(); })) {
    }
    return std::move(read_);
  }

 private:
  static constexpr std::uint32_t kNone = SiteTable::kLeftOut;

  bool read_pair() {
    return rows_.read_next(read_.invalid, [&] {
      read_.has_rows = true;
      const std::uint32_t site = site_of(id_in(0), 0, 0), other = site_of(id_in(1), 1, 1);
      if (site != kNone && other != kNone) add(site, other, cost_in(rows_, 2), rows_.line());
    });
  }

  // Returns whether the next line may be plain too.
  bool read_plain_pairs() {
    CsvRecords& records = rows_.records();
    const ShortIds &first = sides_[0]->short_ids, &second = sides_[1]->short_ids;
    const std::uint64_t line = records.next_line();
    const std::size_t count = split_plain_pairs(rows_, first, second, batch_);
    const char* end = records.rest().data();
    const std::size_t sites = sides_[0]->table.sites.size(), others = sides_[1]->table.sites.size();
    std::array<std::array<std::uint32_t, 2>, std::tuple_size_v<PlainBatch>> found;
    for (std::size_t k = 0; k < count; ++k)
      found[k] = {first.find(batch_[k].ids[0], batch_[k].homes[0]),
                  second.find(batch_[k].ids[1], batch_[k].homes[1])};
    read_.has_rows = read_.has_rows || count > 0;
    for (std::size_t k = 0; k < count; ++k) {
      const auto [site, other] = found[k];
      if (site < sites && other < others) {
        add(site, other, batch_[k].cost, line + k);
      } else if (site == ShortIds::kAbsent || other == ShortIds::kAbsent) {
        records.seek(batch_[k].line, line + k);
        if (!read_pair() || rows_.line() != line + k) return true;  // It was the header again.
      }
    }
    records.seek(end, line + count);
    return count == batch_.size();
  }

  void read_matrix_row() {
    read_.has_rows = true;
    const std::uint32_t site = layout_.kind == CostLayout::Kind::bare
                                   ? sides_[0]->table.site_of_row.at(bare_rows_++)
                                   : site_of(id_in(0), 0, 0);
    for (std::size_t column = 0; site != kNone && column < across_.size(); ++column) {
      try {
        if (across_[column] != kNone)
          add(site, across_[column], cost_in(rows_, column), rows_.line());
      } catch (const TableReader::Rejection& rejection) {
        read_.invalid.add(rejection.what());  // The row's other costs still hold.
      }
    }
  }

  void add(std::uint32_t site, std::uint32_t other, double cost, std::uint64_t line) {
    if (cost == kInfinity) {
      ++read_.no_route;
      return;
    }
    Arc& arc = read_.arcs.emplace_back();
    arc.demand = layout_.transposed ? other : site;
    arc.supplier = layout_.transposed ? site : other;
    arc.cost = cost;
    if (context_.keep_lines) read_.lines.push_back(line);
  }

  std::string_view id_in(std::size_t column) const {
    const std::string_view id = rows_.id(column);
    if (id.empty()) rows_.reject(column, "the id is missing");
    return id;
  }

  std::uint32_t site_of(std::string_view id, int side, std::size_t column) {
    const SiteTable& table = sides_[side]->table;
    if (const auto found = sides_[side]->ids.find(id, &read_.liberties[side]))
      return *found < table.sites.size() ? *found : kNone;
    // An unknown row number shows that the numbers mean something else, such as counting from 0.
    const bool may_skip = !table.numbered && !is_rounded_id(id);
    if (context_.skip_invalid && may_skip && read_.strangers.count > 0 &&
        id != rows_.header(side == 0 ? 1 : 0)) {
      ++read_.strangers.count;
      return kNone;
    }
    rows_.refuse_reordered_header();
    const std::string fault =
        fmt::format("column '{}': '{}' is not an id in {}", rows_.header(column), id, table.path);
    if (!context_.skip_invalid || !may_skip) rows_.fail(fault + advice(id, side));
    read_.strangers.add(rows_.located(fault + (is_reversed() ? advice(id, side) : "")));
    return kNone;
  }

  bool is_reversed() const {
    return layout_.kind == CostLayout::Kind::pairs && sides_[0]->ids.find(rows_.id(1)) &&
           sides_[1]->ids.find(rows_.id(0));
  }

  std::string advice(std::string_view id, int side) const {
    if (is_rounded_id(id)) return std::string("; ") + kRoundedIdAdvice;
    if (is_reversed())
      return fmt::format("; the origin is the demand site, so try --cost-columns origin={},dest={}",
                         rows_.header(1), rows_.header(0));
    if (!sides_[side]->table.numbered)
      return "; --skip-invalid passes over the costs of sites that are not listed";
    return fmt::format(", whose rows are numbered from 1; --{}-columns id=HEADER names its ids",
                       sides_[side] == &context_.demand ? "demand" : "supply");
  }

  const CostLayout& layout_;
  TableReader& rows_;
  const CostContext& context_;
  const CostSide* sides_[2];
  std::vector<std::uint32_t> across_;  // By column of a matrix.
  std::size_t bare_rows_ = 0;
  PlainBatch batch_{};
  CostRows read_;
};

}  // namespace

CostRows read_cost_rows(const CostLayout& layout, TableReader& rows, const CostContext& context) {
  return CostRowReader(layout, rows, context).read();
}

}  // namespace bdd
