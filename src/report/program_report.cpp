#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bdd/report.hpp"
#include "src/model/fit.hpp"
#include "src/model/minimisation.hpp"
#include "src/model/row_blocks.hpp"
#include "src/report/html.hpp"

namespace bdd {
namespace {

using namespace report;

// Each item's place when they are sorted by key.
std::vector<std::size_t> ranks(const std::vector<std::uint32_t>& keys) {
  std::vector<std::size_t> order(keys.size()), rank(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return keys[a] < keys[b]; });
  for (std::size_t k = 0; k < order.size(); ++k) rank[order[k]] = k;
  return rank;
}

// The non-zeros, with variables and rows in the order of their blocks and the border rows last.
std::string structure_picture(const SparseMatrix& matrix, std::vector<std::uint32_t> blocks) {
  constexpr std::uint32_t kMaxCells = 300;
  if (matrix.values.empty()) return "";
  blocks.resize(matrix.columns());
  RowBlocks row_blocks(matrix.rows);
  for (std::uint32_t j = 0; j < matrix.columns(); ++j) {
    for_each_entry(matrix, j, [&](std::uint32_t i, double) { row_blocks.touch(i, blocks[j]); });
  }
  const std::vector<std::size_t> column_rank = ranks(blocks), row_rank = ranks(row_blocks.all());
  const std::size_t width = std::min(matrix.columns(), kMaxCells),
                    height = std::min(matrix.rows, kMaxCells);
  std::vector<bool> drawn(width * height);
  std::string paths[3];  // Even blocks, odd blocks, and the border.
  for (std::uint32_t j = 0; j < matrix.columns(); ++j) {
    for_each_entry(matrix, j, [&](std::uint32_t i, double) {
      const std::size_t x = column_rank[j] * width / matrix.columns(),
                        y = row_rank[i] * height / matrix.rows;
      if (drawn[y * width + x]) return;
      drawn[y * width + x] = true;
      paths[row_blocks.on_border(i) ? 2 : blocks[j] % 2] += fmt::format("M{} {}h1v1h-1z", x, y);
    });
  }
  return section(
      "Block structure",
      paragraph("Each mark is a non-zero, with variables across and rows down. Blocks are in two "
                "shades of blue, and the border rows that join them are orange.") +
          fmt::format("<svg class=matrix viewBox=\"0 0 {} {}\" preserveAspectRatio=none role=img "
                      "aria-label=Matrix>"
                      "<path fill=\"#1f5a96\" d=\"{}\"/><path fill=\"#6aaed6\" d=\"{}\"/><path "
                      "fill=\"#d9730d\" d=\"{}\"/></svg>\n",
                      width, height, paths[0], paths[1], paths[2]));
}

std::string costliest_rows(const LinearProgram& program, const LpResult& result) {
  constexpr std::size_t kListed = 15;
  std::vector<std::size_t> order(result.duals.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) {
    return std::abs(result.duals[a]) > std::abs(result.duals[b]);
  });
  const std::vector<std::string> names = program.all_row_names();
  std::vector<std::vector<std::string>> rows;
  for (std::size_t k = 0; k < std::min(order.size(), kListed) && result.duals[order[k]] != 0; ++k) {
    rows.push_back({names.at(order[k]), readable(result.activities.at(order[k])),
                    readable(result.duals[order[k]])});
  }
  if (rows.empty()) return "";
  return section("The rows that matter most",
                 table({"Row", "Activity", "One more unit changes the objective by"}, rows));
}

}  // namespace

std::string report_html(const LinearProgram& program, const LpResult& result) {
  require_fit(program, result);
  const SparseMatrix& matrix = program.matrix;
  std::string body =
      result.message.empty() ? "" : paragraph("There is no optimum: " + result.message + ".");
  body += figures(
      {{std::string(to_string(result.status)), "is the status"},
       {result.objective ? fmt::format("{:.7g}", *result.objective) : "none",
        program.maximize ? "is the objective, maximised" : "is the objective, minimised"},
       {readable(matrix.columns()), fmt::format("variables, in {} rows", readable(matrix.rows))},
       {readable(static_cast<double>(result.blocks)),
        fmt::format("blocks, with {} border rows",
                    readable(static_cast<double>(result.border_rows)))}});
  return page("Linear program", warnings_section(result) + body +
                                    structure_picture(matrix, result.block_of_variable) +
                                    costliest_rows(program, result) + solver_section(result));
}

}  // namespace bdd
