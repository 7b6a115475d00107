#include "src/io/tables/table_text.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "bdd/error.hpp"
#include "src/base/text.hpp"
#include "src/io/encoding.hpp"
#include "src/io/file_kind.hpp"
#include "src/io/geo/json_tables.hpp"
#include "src/io/geo/layer_tables.hpp"

namespace bdd {
namespace {

// A path that does not exist may be FILE:LAYER.
std::pair<std::string, std::string> split_off_layer(const std::string& path) {
  std::error_code absent;
  for (std::size_t colon = path.find(':');
       colon != std::string::npos && !std::filesystem::exists(path, absent);
       colon = path.find(':', colon + 1)) {
    if (std::filesystem::exists(path.substr(0, colon), absent))
      return {path.substr(0, colon), path.substr(colon + 1)};
  }
  return {path, ""};
}

std::vector<TableText> tables_in(const std::string& file, const std::string& layer,
                                 const TextFormat& format, int threads) {
  std::error_code absent;
  const bool database = extension_of(file) == ".gdb" && std::filesystem::is_directory(file, absent);
  const Bytes bytes = database ? Bytes() : read_file(file);
  const FileKind kind =
      database ? FileKind{"a file geodatabase", "", true} : kind_of(bytes.view, file);
  LayerTables tables(file);
  if (kind.through_gdal) {
    if (gis_backend() == nullptr)
      throw InputError(fmt::format("{}: this is {}; save the table as CSV, or else {}", file,
                                   kind.name, gis_advice()));
    gis_backend()->read(file, layer, tables);
  } else if (const Bytes text = as_text(bytes, file, format, threads); is_json(text.view)) {
    read_json_tables(file, text.view, tables);
  } else {
    return {{file, text}};
  }
  return tables.finish(format);
}

}  // namespace

TableText open_table(const std::string& path, const TextFormat& format,
                     const std::function<void(const TableText&)>& try_on, int threads) {
  const auto [file, layer] = split_off_layer(path);
  std::vector<TableText> tables = tables_in(file, layer, format, threads);
  if (tables.empty()) throw InputError(path + ": the file is empty");
  if (tables.size() == 1 && layer.empty()) {
    tables[0].path = path;
    return std::move(tables[0]);
  }
  std::vector<TableText*> fitting;
  std::vector<std::string> names, faults;
  for (TableText& table : tables) {
    if (table.path == path) return std::move(table);
    if (!layer.empty()) continue;
    try {
      try_on(table);
      fitting.push_back(&table);
      names.push_back(table.path);
    } catch (const InputError& error) {
      faults.emplace_back(error.what());
    }
  }
  if (fitting.size() == 1) return std::move(*fitting[0]);
  if (!layer.empty())
    throw InputError(fmt::format("{}: there is no sheet or layer '{}' with any rows", file, layer));
  throw InputError(
      fitting.empty() ? fmt::format("{}: no sheet or layer fits. {}", path, fmt::join(faults, ". "))
                      : fmt::format("{}: several sheets or layers fit; give one of '{}'", path,
                                    fmt::join(names, "', '")));
}

}  // namespace bdd
