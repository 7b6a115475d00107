// What the result folders of both kinds of problem share.
#pragma once

#include <string>
#include <vector>

#include "bdd/result.hpp"
#include "src/base/faults.hpp"
#include "src/base/id_index.hpp"
#include "src/io/output_file.hpp"
#include "src/io/tables/table_reader.hpp"

namespace bdd {

// Throws if the folder cannot take these files, with this many bytes in all.
void try_result_folder(const std::string& folder, std::vector<std::string> names,
                       std::uint64_t bytes);

void add_files(OutputFolder& output, const std::vector<ExtraFile>& extras);
// Adds history.csv and summary.json, and replaces all files of an earlier result.
void commit_result(OutputFolder& output, const Summary& summary, const std::string& json);
// As `write_result`, with extra files that need not be held in memory.
void write_result_files(const TransportProblem& problem, const TransportResult& result,
                        const std::string& folder, int threads,
                        const std::function<void(OutputFolder&)>& add_extras);

// A column is a number unless its header is `name` or `group`, or holds `id`.
TableReader open_result_table(const std::string& folder, const char* name,
                              const std::vector<const char*>& headers);
std::optional<double> number_if_any(TableReader& table, std::size_t column);
std::uint64_t count_in(const TableReader& table, std::size_t column, std::uint64_t below);
std::uint32_t position_in(const TableReader& table, std::size_t column, const Names& names);

// Calls visit(position) on each row of a table that must list each name once, in its first column.
void for_each_named_row(TableReader& table, const char* file, const Names& names, Faults& faults,
                        const std::function<void(std::uint32_t)>& visit);

std::vector<Progress> read_history(const std::string& folder);

}  // namespace bdd
