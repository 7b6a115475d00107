#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "bdd/linear_program.hpp"
#include "bdd/options.hpp"
#include "bdd/problem.hpp"
#include "bdd/result.hpp"
#include "bdd/scenario.hpp"

// Readers throw InputError, naming the file, the line and the cause. Writers throw OutputError.
// docs/formats.md describes every file.
namespace bdd {

/// How to read a text table where the file itself leaves doubt.
struct TextFormat {
  std::string encoding = "auto";  ///< Or a name that iconv knows.
  std::string decimal = "auto";   ///< Or `point` or `comma`.
  std::function<void(const std::string&)> on_warning;
  std::function<void(const std::string&)> on_note{};  ///< For the log: which columns were taken.
};

/// A user's own tables. `table_options()` gives the meaning of each field.
struct TableFiles {
  std::string demand;
  std::string supply;
  std::string costs;
  std::optional<double> radius;
  std::string demand_columns;
  std::string supply_columns;
  std::string cost_columns;
  TextFormat format;
  std::string units = "miles";
  double demand_scale = 1;
  double capacity_scale = 1;
  std::optional<double> capacity;
  std::string demand_where;
  std::string supply_where;
  bool skip_invalid = false;
  std::vector<std::string> more_costs{};  ///< Further files like `costs`.
  std::string demand_places{};
  std::string supply_places{};
  std::string demand_crs{};
  std::string supply_crs{};
  std::optional<double> demand_each{};
  int threads = 0;  ///< For reading or routing the costs; 0 is all.
  std::string roads{};
  std::string travel{};
  std::string forbid{};
  std::string group_limits{};
  std::optional<double> extra_budget{};
};

std::vector<Option> table_options(TableFiles& target);

/// What is doubtful but can be read goes to `format.on_warning`, and into the problem's `warnings`.
TransportProblem read_tables(const TableFiles& files);

using Problem = std::variant<TransportProblem, LinearProgram>;

/// Reads `.bin`, `.mps`, `.lp` or DIMACS `.min`, packed or not, a tableau in a table or workbook,
/// or a folder of tables as `write_problem` leaves it. Stored arcs stay in their `.bin` file,
/// mapped into memory.
Problem read_problem(const std::string& path, const TextFormat& format = {}, int threads = 0);
/// The same, converted if need be.
TransportProblem read_transport_problem(const std::string& path, int threads = 0);
LinearProgram read_linear_program(const std::string& path, const TextFormat& format = {});

/// Reads a table `name,group` for `LinearProgram::groups`. Unlisted variables stand alone.
std::vector<std::string> read_groups(const LinearProgram& program, const std::string& path);

/// Reads a table `scenario,change,id,value`. A scenario's rows need not lie together.
std::vector<Scenario> read_scenarios(const TransportProblem& problem, const std::string& path,
                                     const TextFormat& format = {});

/// Writes `.bin`, `.mps` or `.min`, or a folder of tables if the path has no extension.
void write_problem(const TransportProblem& problem, const std::string& path, int threads = 0);
void write_problem(const LinearProgram& program, const std::string& path, int threads = 0);

/// Creates the folder, and throws if a result of this problem could not be written there.
void prepare_result_folder(const TransportProblem& problem, const std::string& folder);
void prepare_result_folder(const LinearProgram& program, const std::string& folder);

struct ExtraFile {
  std::string name, content;
};

/// No file is replaced until all of them are written. Those of an earlier result are removed.
void write_result(const TransportProblem& problem, const TransportResult& result,
                  const std::string& folder, const std::vector<ExtraFile>& extras = {});
void write_result(const LinearProgram& program, const LpResult& result, const std::string& folder,
                  const std::vector<ExtraFile>& extras = {});

/// Reads a result folder, or the checkpoint in it, and matches it to the problem by id or name.
WarmStart read_warm_start(const TransportProblem& problem, const std::string& folder,
                          const TextFormat& format = {});
WarmStart read_warm_start(const LinearProgram& program, const std::string& folder,
                          const TextFormat& format = {});

/// Adds checkpoint.csv to the folder, and leaves the rest as it is.
void write_checkpoint(const TransportProblem& problem, const WarmStart& state,
                      const std::string& folder);
void write_checkpoint(const LinearProgram& program, const WarmStart& state,
                      const std::string& folder);

template <class Result>
struct Stored {
  Result result;
  /// Where the files contradict the problem or each other, in words.
  std::vector<std::string> faults;
};
/// Reads what `write_result` wrote, in this or an earlier version. It does not `verify` it.
Stored<TransportResult> read_result(const TransportProblem& problem, const std::string& folder);
Stored<LpResult> read_result(const LinearProgram& program, const std::string& folder);

/// The object that `--json` prints and `summary.json` holds.
std::string summary_json(const TransportProblem& problem, const TransportResult& result);
std::string summary_json(const LinearProgram& program, const LpResult& result);

}  // namespace bdd
