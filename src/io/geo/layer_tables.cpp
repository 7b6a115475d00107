#include "src/io/geo/layer_tables.hpp"

#include <algorithm>

#include "src/base/memory.hpp"
#include "src/io/encoding.hpp"

namespace bdd {

void LayerTables::add_line(const std::vector<std::string>& fields) {
  std::string& text = texts_.back();
  for (const std::string& field : fields) {
    if (&field != fields.data()) text += ',';
    if (field.empty()) continue;
    text += '"';
    for (const char c : field) {
      text += c == '\n' || c == '\r' || c == 0 ? ' ' : c;  // A row must stay on one line.
      if (c == '"') text += c;
    }
    text += '"';
  }
  text += '\n';
  ++lines_;
  if (const auto size = static_cast<double>(text.size()); size > 2 * checked_size_) {
    require_memory(4 * (checked_size_ = size), path_ + ": reading it");
  }
}

void LayerTables::begin_sheet(const std::string& name) {
  tables_.push_back({path_ + ":" + name, {}, TableText::Origin::sheet});
  texts_.emplace_back();
  lines_ = 0;
}

void LayerTables::add_row(std::int64_t number, const std::vector<std::string>& cells) {
  constexpr std::int64_t kMaxRows = 1 << 24;
  for (; lines_ + 1 < std::min(number, kMaxRows); ++lines_) texts_.back() += '\n';
  add_line(cells);
}

// The first column keeps a feature with no values from passing for an empty line.
void LayerTables::begin_layer(const std::string& name, const std::string& crs,
                              const std::vector<std::string>& fields) {
  begin_sheet(name);
  tables_.back().origin = TableText::Origin::features;
  tables_.back().crs = crs;
  texts_.back() += "#,";
  add_line(fields);
}

void LayerTables::add_feature(const std::vector<std::string>& values, Drawing drawing) {
  texts_.back() += "#,";
  add_line(values);
  tables_.back().shapes.push_back(shape_of(std::move(drawing)));
}

std::vector<TableText> LayerTables::finish(const TextFormat& format) {
  std::vector<TableText> filled;
  for (std::size_t k = 0; k < tables_.size(); ++k) {
    if (texts_[k].find_first_not_of(",\n") == std::string::npos) continue;
    // GDAL gives UTF-8 wherever the file declares its encoding, and else the bytes as they are.
    tables_[k].text = own_bytes(std::move(texts_[k]));
    if (!is_utf8(tables_[k].text.view)) tables_[k].text = as_text(tables_[k].text, path_, format);
    filled.push_back(std::move(tables_[k]));
  }
  return filled;
}

}  // namespace bdd
