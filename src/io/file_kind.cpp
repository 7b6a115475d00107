#include "src/io/file_kind.hpp"

#include <fmt/format.h>

#include "bdd/error.hpp"
#include "src/base/text.hpp"

namespace bdd {
namespace {

using namespace std::string_view_literals;

constexpr const char* kSaveAsCsv = "save the table as CSV";
constexpr const char* kUnpack = "unpack it first";
constexpr const char* kOnlyTables =
    "it can be given as a table of sites or costs, and here save the table as CSV";

constexpr std::pair<std::string_view, FileKind> kMarks[] = {
    {"PK\3\4"sv, {"a workbook or a zip archive", kOnlyTables, true}},
    {"\xd0\xcf\x11\xe0"sv, {"an Excel workbook", kOnlyTables, true}},
    {"SQLite format 3\0"sv, {"a GeoPackage or an SQLite database", kOnlyTables, true}},
    {"\0\0\x27\x0a"sv, {"a shapefile", kOnlyTables, true}},
    {"fgb\3"sv, {"a FlatGeobuf file", kOnlyTables, true}},
    {"PAR1\x15"sv, {"a Parquet file", "the Python package reads it, or save the table as CSV"}},
    {"ARROW1\0"sv, {"an Arrow or Feather file", kSaveAsCsv}},
    {"FEA1"sv, {"a Feather file", kSaveAsCsv}},
    {"Obj\1"sv, {"an Avro file", kSaveAsCsv}},
    {"\x89HDF"sv, {"an HDF5 file", kSaveAsCsv}},
    {"CDF\1"sv, {"a NetCDF file", kSaveAsCsv}},
    {"CDF\2"sv, {"a NetCDF file", kSaveAsCsv}},
    {"\x93NUMPY"sv, {"a NumPy file", kSaveAsCsv}},
    {"\x80\4\x95"sv, {"a Python pickle", kSaveAsCsv}},
    {"\x80\5\x95"sv, {"a Python pickle", kSaveAsCsv}},
    {"X\n\0\0\0"sv, {"an R data file", kSaveAsCsv}},
    {"RDX2\n"sv, {"an R data file", kSaveAsCsv}},
    {"RDX3\n"sv, {"an R data file", kSaveAsCsv}},
    {"<stata_dta>"sv, {"a Stata file", kSaveAsCsv}},
    {"$FL2"sv, {"an SPSS file", kSaveAsCsv}},
    {"$FL3"sv, {"an SPSS file", kSaveAsCsv}},
    {"\0\0\0\0\0\0\0\0\0\0\0\0\xc2\xea\x81\x60"sv, {"a SAS file", kSaveAsCsv}},
    {"MATLAB 5.0 MAT"sv, {"a MATLAB file", kSaveAsCsv}},
    {"\0\1\0\0Standard "sv, {"an Access database", kSaveAsCsv}},
    {"%PDF-"sv, {"a PDF document", kSaveAsCsv}},
    {"<?xml"sv, {"an XML document, such as KML or GML", "save the table as CSV or GeoJSON"}},
    {"<!DOCTYPE"sv, {"a web page", kSaveAsCsv}},
    {"<html"sv, {"a web page", kSaveAsCsv}},
    {"\x89PNG"sv, {"a picture", kSaveAsCsv}},
    {"\xff\xd8\xff"sv, {"a picture", kSaveAsCsv}},
    {"II*\0"sv, {"a TIFF raster", "save its cells as points in a CSV file"}},
    {"MM\0*"sv, {"a TIFF raster", "save its cells as points in a CSV file"}},
    {"\xfd"
     "7zXZ\0"sv,
     {"an xz archive", kUnpack}},
    {"\x28\xb5\x2f\xfd"sv, {"a Zstandard archive", kUnpack}},
    {"7z\xbc\xaf"sv, {"a 7-Zip archive", kUnpack}},
    {"Rar!\x1a"sv, {"a RAR archive", kUnpack}},
    {"BDDGPU\r\n"sv, {"a bdd-gpu instance", "give it alone, with the ending .bin"}}};

}  // namespace

FileKind kind_of(std::string_view bytes, const std::string& path) {
  for (const auto& [mark, kind] : kMarks) {
    if (bytes.substr(0, mark.size()) == mark) return kind;
  }
  const auto has_at = [&](std::size_t at, std::string_view mark) {
    return bytes.size() > at && bytes.substr(at, mark.size()) == mark;
  };
  if (has_at(257, "ustar\0"sv) || has_at(257, "ustar  \0"sv)) return {"a tar archive", kUnpack};
  if (has_at(4, "\n\tOSMHeader")) return {"an OpenStreetMap extract", kSaveAsCsv};
  if (extension_of(path) == ".dbf") return {"a dBASE table", kOnlyTables, true};
  return {};
}

void refuse_known_binary(std::string_view bytes, const std::string& path) {
  const FileKind kind = kind_of(bytes, path);
  if (kind.name != nullptr)
    throw InputError(fmt::format("{}: this is {}; {}", path, kind.name, kind.advice));
}

}  // namespace bdd
