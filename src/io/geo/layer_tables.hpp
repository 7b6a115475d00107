#pragma once

#include "src/io/geo/gis.hpp"
#include "src/io/tables/table_text.hpp"

namespace bdd {

// Writes layers and sheets out as text tables.
class LayerTables final : public LayerSink {
 public:
  explicit LayerTables(std::string path) : path_(std::move(path)) {}

  void begin_layer(const std::string& name, const std::string& crs,
                   const std::vector<std::string>& fields) override;
  void add_feature(const std::vector<std::string>& values, Drawing drawing) override;
  void begin_sheet(const std::string& name) override;
  void add_row(std::int64_t number, const std::vector<std::string>& cells) override;

  // Without the empty sheets. Each is named `path:layer`.
  std::vector<TableText> finish(const TextFormat& format);

 private:
  void add_line(const std::vector<std::string>& fields);

  std::string path_;
  std::vector<TableText> tables_;
  std::vector<std::string> texts_;
  std::int64_t lines_ = 0;
  double checked_size_ = 0;
};

}  // namespace bdd
