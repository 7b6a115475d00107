#include "src/io/sites/cost_rows.hpp"

#include <fmt/format.h>

#include "src/base/portable.hpp"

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
    const bool pairs = layout_.kind == CostLayout::Kind::pairs;
    if (pairs) read_.arcs.reserve(rows_.lines_ahead());
    if (layout_.kind == CostLayout::Kind::bare) across_ = sides_[1]->table.site_of_row;
    if (layout_.kind == CostLayout::Kind::matrix) {
      across_.push_back(kNone);
      for (std::size_t column = 1; column < rows_.headers().size(); ++column)
        across_.push_back(site_of(rows_.header(column), 1, column));
    }
    const InvalidRows invalid = rows_.for_each_row([&] {
      ++read_.rows;
      pairs ? read_pair() : read_matrix_row();
    });
    read_.invalid.add(invalid.first, invalid.count);
    return std::move(read_);
  }

 private:
  static constexpr std::uint32_t kNone = SiteTable::kLeftOut;

  void read_pair() {
    // Most tables list a site's pairs together.
    if (const std::string_view id = id_in(0); id != last_id_ || last_site_ == kNone) {
      last_site_ = site_of(id, 0, 0);
      last_id_ = id;
    }
    const std::uint32_t other = site_of(id_in(1), 1, 1);
    if (last_site_ != kNone && other != kNone) add(last_site_, other, 2);
  }

  void read_matrix_row() {
    const std::uint32_t site = layout_.kind == CostLayout::Kind::bare
                                   ? sides_[0]->table.site_of_row.at(read_.rows - 1)
                                   : site_of(id_in(0), 0, 0);
    for (std::size_t column = 0; site != kNone && column < across_.size(); ++column) {
      try {
        if (across_[column] != kNone) add(site, across_[column], column);
      } catch (const TableReader::Rejection& rejection) {
        read_.invalid.add(rejection.what());  // The row's other costs still hold.
      }
    }
  }

  void add(std::uint32_t site, std::uint32_t other, std::size_t column) {
    const double cost = cost_in(rows_, column);
    if (cost == kInfinity) {
      ++read_.no_route;
      return;
    }
    read_.arcs.push_back(layout_.transposed ? Arc{other, site, cost} : Arc{site, other, cost});
    if (context_.keep_lines) read_.lines.push_back(rows_.line());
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
  std::string last_id_;
  std::uint32_t last_site_ = kNone;
  CostRows read_;
};

}  // namespace

CostRows read_cost_rows(const CostLayout& layout, TableReader& rows, const CostContext& context) {
  return CostRowReader(layout, rows, context).read();
}

}  // namespace bdd
