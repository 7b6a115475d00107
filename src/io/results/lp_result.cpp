#include <filesystem>

#include "bdd/error.hpp"
#include "bdd/io.hpp"
#include "src/io/results/result_folder.hpp"
#include "src/io/results/summary_json.hpp"
#include "src/io/tables/table_writer.hpp"

namespace bdd {
namespace {

std::vector<std::string> ray_names(const LinearProgram& program, const LpResult& result) {
  return result.status == Status::infeasible ? program.all_row_names()
                                             : program.all_variable_names();
}

void write_columns(OutputFile& file, const char* header, const std::vector<std::string>& names,
                   const std::vector<const std::vector<double>*>& columns) {
  TableWriter table(file, header);
  table.rows(names.size(), 1, [&](std::size_t k, CsvRows& row) {
    row.field(names[k]);
    for (const std::vector<double>* column : columns) {
      if (!column->empty() && column->size() != names.size())
        throw InputError("the result is for another program");
      row.field(column->empty() ? std::nullopt : std::optional((*column)[k]));
    }
    row.end_row();
  });
}

}  // namespace

void prepare_result_folder(const LinearProgram& program, const std::string& folder) {
  try_result_folder(folder, {"variables.csv", "constraints.csv"},
                    40 * (program.cost.size() + program.row_lower.size()));
}

void write_result(const LinearProgram& program, const LpResult& result, const std::string& folder,
                  const std::vector<ExtraFile>& extras) {
  OutputFolder output(folder);
  write_columns(output.add("variables.csv"), "name,value,reduced_cost",
                program.all_variable_names(), {&result.values, &result.reduced_costs});
  write_columns(output.add("constraints.csv"), "name,activity,dual", program.all_row_names(),
                {&result.activities, &result.duals});
  if (!result.ray.empty())
    write_columns(output.add("ray.csv"), "name,value", ray_names(program, result), {&result.ray});
  add_files(output, extras);
  commit_result(output, result, summary_json(program, result));
}

Stored<LpResult> read_result(const LinearProgram& program, const std::string& folder) {
  LpResult result;
  read_summary(path_in(folder, "summary.json"), result);
  result.history = read_history(folder);
  Faults faults;
  const auto read = [&](const char* file, const std::vector<const char*>& headers,
                        std::vector<std::string> names,
                        const std::vector<std::vector<double>*>& columns) {
    for (std::vector<double>* column : columns) column->resize(names.size());
    TableReader table = open_result_table(folder, file, headers);
    for_each_named_row(table, file, Names(std::move(names)), faults, [&](std::uint32_t position) {
      for (std::size_t k = 0; k < columns.size(); ++k)
        (*columns[k])[position] = table.number(k + 1);
    });
  };
  if (result.status != Status::infeasible) {
    read("variables.csv", {"name", "value", "reduced_cost"}, program.all_variable_names(),
         {&result.values, &result.reduced_costs});
    read("constraints.csv", {"name", "activity", "dual"}, program.all_row_names(),
         {&result.activities, &result.duals});
  }
  if (std::error_code absent; std::filesystem::exists(path_in(folder, "ray.csv"), absent)) {
    read("ray.csv", {"name", "value"}, ray_names(program, result), {&result.ray});
  }
  return {std::move(result), faults.list()};
}

}  // namespace bdd
