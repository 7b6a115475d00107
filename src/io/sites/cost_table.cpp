#include "src/io/sites/cost_table.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <filesystem>
#include <tuple>
#include <utility>

#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"
#include "src/io/messages.hpp"
#include "src/io/sites/cost_rows.hpp"
#include "src/model/table_rows.hpp"

namespace bdd {
namespace {

std::vector<std::string> paths_matching(const std::string& pattern) {
  std::error_code absent;
  if (std::filesystem::exists(pattern, absent)) return {pattern};
  glob_t found{};
  glob(pattern.c_str(), GLOB_NOCHECK | GLOB_NOESCAPE, nullptr, &found);
  std::vector<std::string> paths(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return paths;
}

std::vector<CostRows> read_in_pieces(const std::string& path, const CostLayout& layout,
                                     const CostContext& context, int threads) {
  constexpr std::size_t kPieceBytes = 8 << 20;
  std::vector<TableReader> pieces = layout.rows.pieces(kPieceBytes, threads);
  const std::uint64_t lines =
      pieces.empty() ? 0 : pieces.back().line() + pieces.back().lines_ahead();
  const std::size_t a_line =
      layout.kind == CostLayout::Kind::pairs ? 1 : layout.rows.headers().size();
  require_memory(28.0 * static_cast<double>(lines) * static_cast<double>(a_line),
                 path + ": the cost table");
  if (layout.kind != CostLayout::Kind::bare) {
    std::vector<CostRows> read(pieces.size());
    try {
      parallel_for(pieces.size(), threads, [&](std::size_t k, int) {
        read[k] = read_cost_rows(layout, pieces[k], context);
      });
      if (TableReader::agree(pieces) && !read.empty()) return read;
    } catch (const InputError&) {
      read.clear();  // Only the whole table can tell whether it is at fault, or a cut.
    }
  }
  TableReader whole = layout.rows;
  std::vector<CostRows> read;
  read.push_back(read_cost_rows(layout, whole, context));
  return read;
}

class CostReader {
 public:
  CostReader(const std::vector<CostFile>& parts, const TableFiles& files, const SiteTable& demand,
             const SiteTable& supply)
      : parts_(parts), files_(files), demand_(demand), supply_(supply) {}

  CostTable read() {
    for (const CostFile& part : parts_) read_file(part);
    if (arcs_ == 0 && !first_loss_.empty())
      throw InputError(first_loss_ + "; no valid row is left of the table");
    for (const CostSide* side : {&demand_, &supply_}) {
      if (!side->table.numbered || !by_id_) continue;
      warn(files_.format, fmt::format("{} has no id column, so the costs are joined to its row "
                                      "numbers, counted from 1; --{}-columns id=HEADER names one",
                                      side->table.path, side == &demand_ ? "demand" : "supply"));
    }
    const std::shared_ptr<TableRows> rows =
        TableRows::of(demand_.table.sites.size(), std::move(pieces_), files_.threads);
    if (std::optional<CostTable> table = checked(rows)) return *table;
    const std::uint64_t repeats = rows->drop_repeats();
    report_conflict(*rows);
    note(files_.format,
         fmt::format("{} pairs are repeated with the same cost, and count once", repeats));
    return table_of(rows, supply_.table.sites.size(), files_.threads);
  }

 private:
  // A repeated pair is the one fault that can be left.
  std::optional<CostTable> checked(const std::shared_ptr<TableRows>& rows) const try {
    return table_of(rows, supply_.table.sites.size(), files_.threads);
  } catch (const InputError&) {
    return std::nullopt;
  }

  void read_file(const CostFile& part) {
    const CostLayout layout = part.layout(demand_, supply_, files_.format);
    const bool pairs = layout.kind == CostLayout::Kind::pairs;
    by_id_ = by_id_ || layout.kind != CostLayout::Kind::bare;
    CostRows all;
    for (CostRows& piece : read_in_pieces(
             part.path(), layout, {demand_, supply_, files_.skip_invalid}, files_.threads)) {
      all.has_rows = all.has_rows || piece.has_rows;
      all.no_route += piece.no_route;
      all.invalid.add(piece.invalid.first, piece.invalid.count);
      all.strangers.add(piece.strangers.first, piece.strangers.count);
      for (const int side : {0, 1}) {
        if (all.liberties[side].given.empty()) all.liberties[side] = piece.liberties[side];
      }
      arcs_ += piece.arcs.size();
      pieces_.push_back(std::move(piece.arcs));
    }
    note(
        files_.format,
        fmt::format("{}: {}{}", part.path(),
                    pairs               ? layout.rows.mapping({0, 1, 2})
                    : layout.transposed ? "a row for each supplier"
                                        : "a row for each demand site",
                    all.no_route > 0 ? fmt::format("; {} pairs have no route", all.no_route) : ""));
    report(part, all);
  }

  void report(const CostFile& part, const CostRows& all) {
    if (!all.has_rows) warn(files_.format, part.path() + ": the table has no rows");
    all.invalid.report(files_.skip_invalid, files_.format);
    if (all.strangers.count > 0)
      warn(files_.format, all.strangers.first + "; the costs of all such sites are left out");
    if (first_loss_.empty())
      first_loss_ = all.invalid.count > 0 ? all.invalid.first : all.strangers.first;
    for (const IdMatcher::Liberty& liberty : all.liberties)
      liberty.report(part.path(), files_.format);
  }

  // Line numbers are only worth their memory once a pair is known to have two costs.
  void report_conflict(const TableRows& rows) const {
    std::vector<std::uint32_t> seen_in(supply_.table.sites.size(), SiteTable::kLeftOut);
    for (std::uint32_t site = 0; site + 1 < rows.starts.size(); ++site) {
      for (auto arc = rows.starts[site]; arc < rows.starts[site + 1]; ++arc) {
        if (std::exchange(seen_in[rows.suppliers[arc]], site) == site)
          report_conflict(site, rows.suppliers[arc]);
      }
    }
  }

  void report_conflict(std::uint32_t site, std::uint32_t supplier) const {
    const CostFile* first_file = nullptr;
    std::uint64_t first_line = 0;
    double first_cost = 0;
    for (const CostFile& part : parts_) {
      CostLayout layout =
          part.layout(demand_, supply_, {files_.format.encoding, files_.format.decimal, {}});
      const CostRows read =
          read_cost_rows(layout, layout.rows, {demand_, supply_, files_.skip_invalid, true});
      for (std::size_t k = 0; k < read.arcs.size(); ++k) {
        const Arc& arc = read.arcs[k];
        if (arc.demand != site || arc.supplier != supplier) continue;
        if (first_file == nullptr)
          std::tie(first_file, first_line, first_cost) = std::tuple(&part, read.lines[k], arc.cost);
        if (arc.cost == first_cost) continue;
        throw InputError(fmt::format(
            "{}:{}: the pair '{}', '{}' is repeated; it is first on line {}{}, with another cost",
            part.path(), read.lines[k], demand_.table.sites.ids[site],
            supply_.table.sites.ids[supplier], first_line,
            first_file == &part ? "" : " of " + first_file->path()));
      }
    }
  }

  const std::vector<CostFile>& parts_;
  const TableFiles& files_;
  CostSide demand_, supply_;
  std::vector<std::vector<Arc>> pieces_;
  std::uint64_t arcs_ = 0;
  std::string first_loss_;
  bool by_id_ = false;
};

}  // namespace

std::vector<CostFile> open_cost_files(const TableFiles& files) {
  std::vector<std::string> patterns = files.more_costs;
  if (!files.costs.empty()) patterns.insert(patterns.begin(), files.costs);
  std::vector<CostFile> parts;
  for (const std::string& pattern : patterns) {
    for (const std::string& path : paths_matching(pattern)) parts.emplace_back(path, files);
  }
  return parts;
}

CostTable read_cost_table(const std::vector<CostFile>& parts, const TableFiles& files,
                          const SiteTable& demand, const SiteTable& supply) {
  return CostReader(parts, files, demand, supply).read();
}

}  // namespace bdd
