#include "bdd/batch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <mutex>

#include "bdd/error.hpp"
#include "src/base/limits.hpp"
#include "src/cli/batch_team.hpp"
#include "src/cli/console.hpp"
#include "src/cli/fingerprint.hpp"
#include "src/cli/interrupt.hpp"
#include "src/cli/problem_flags.hpp"
#include "src/io/output_file.hpp"
#include "src/model/minimisation.hpp"
#include "src/report/batch_report.hpp"

namespace bdd::cli {
namespace {

ExitCode gravest_code_of(const std::vector<BatchRow>& rows) {
  for (const ExitCode code : {kFailure, kBadInput, kLimitReached, kNoSolution}) {
    for (const BatchRow& row : rows) {
      if (code == (row.status != "error" ? exit_code_of(row.status)
                   : row.bad_input       ? kBadInput
                                         : kFailure))
        return code;
    }
  }
  return kSuccess;
}

// The number keeps names apart that differ only in what a path cannot hold.
std::string folder_name(std::size_t index, std::string name) {
  constexpr std::size_t kLongest = 80;
  name.erase(0, name.size() - std::min(name.size(), kLongest));
  std::replace_if(
      name.begin(), name.end(),
      [](unsigned char c) { return std::isalnum(c) == 0 && c != '-' && c != '.'; }, '_');
  return fmt::format("{}-{}", index + 1, name);
}

class Batch final : public Command {
  Usage usage() override {
    Usage usage{"batch", "Solve many instances, or many scenarios of one", "INPUT...",
                input_.options()};
    usage.add(solve_options(options_));
    usage.add({text_option("scenarios", "FILE", "Changes to the input: scenario,change,id,value",
                           scenarios_),
               switch_option("close-each", "A scenario for each supplier, in which it is closed",
                             close_each_)},
              "Scenarios");
    usage.add({switch_option("item-folders", "Write each item's result files too, under DIR/items",
                             item_folders_)},
              "Results");
    for (Option& option : usage.options) note_in_flags(option);
    usage.add(
        {text_option("output", "DIR", "Write batch.csv here, and go on from what is there",
                     folder_),
         switch_option("report", "Add report.html, which ranks scenarios by their harm", report_)},
        "Results");
    return usage;
  }

  void note_in_flags(Option& option) {
    if (option.name == "threads") return;  // No result depends on it.
    for (auto* take : {&option.set, &option.add}) {
      if (!*take) continue;
      *take = [this, name = option.name, inner = *take](std::string_view value) {
        flags_.insert(flags_.end(), {"--" + name, std::string(value)});
        inner(value);
      };
    }
  }

  ExitCode run(const Invocation& call) override {
    validate(options_);
    if ((report_ || item_folders_) && folder_.empty())
      throw InputError("--report and --item-folders need --output DIR");
    if (close_each_ && !scenarios_.empty())
      throw InputError("--scenarios and --close-each exclude each other");
    options_.interrupt = &catch_interrupts();
    options_.on_warning = [this](const std::string& warning) { log("warning: " + warning); };
    if (call.ranks != nullptr) options_.card_offset = call.ranks->rank_on_host();
    quiet_ = call.quiet;
    BatchTeam team(call.ranks,
                   [this](std::size_t index, const std::string& json) { record(index, json); });
    close_each_ || !scenarios_.empty() ? run_scenarios(call.arguments, team)
                                       : run_instances(call.arguments, team);
    team.end();
    if (!team.leads()) return kSuccess;
    display_.clear();
    results_->write_table();
    if (report_) {
      OutputFile page(path_in(folder_, "report.html"));
      page.write(report::batch_html(results_->rows(), base_ ? &*base_ : nullptr));
      page.commit();
    }
    call.json ? print_json(team.processes()) : print_table();
    return gravest_code_of(results_->rows());
  }

  void run_instances(const std::vector<std::string>& paths, BatchTeam& team) {
    input_is_read();
    if (paths.empty() || input_.has_tables())
      throw InputError("give instances, or else one input with --scenarios or --close-each");
    std::vector<std::string> keys;
    keys.reserve(paths.size());
    for (std::size_t index = 0; index < paths.size(); ++index)
      keys.push_back(key_of(index, {paths[index]}));
    team.assemble(keys);
    if (team.leads()) open_results(paths, std::move(keys));
    team.begin(waiting_);
    std::vector<BatchItem> items;
    for (const std::uint32_t index : waiting_) {
      BatchItem& item = items.emplace_back(BatchItem::from_file(paths[index]));
      item.load = [this, path = item.name, threads = item.large ? threads_of(options_) : 1] {
        return input_.read_instance(path, threads, logging_format(false));
      };
    }
    solve_batch(
        items, options_, [&](const BatchOutcome& outcome) { take(outcome, team); }, team);
  }

  void run_scenarios(const std::vector<std::string>& arguments, BatchTeam& team) {
    const std::string of_input = key_of(0, arguments);
    team.assemble({of_input});
    const Problem problem = input_.read(arguments, threads_of(options_), !quiet_);
    const auto* base = std::get_if<TransportProblem>(&problem);
    if (base == nullptr) throw InputError("scenarios are for site tables and their .bin files");
    const std::vector<Scenario> scenarios =
        close_each_ ? close_each(*base)
                    : read_scenarios(*base, scenarios_, logging_format(!quiet_));
    input_is_read();
    std::vector<std::string> names, keys;
    for (const Scenario& scenario : scenarios) {
      keys.push_back(fmt::format("{}-{}", of_input, names.size()));
      names.push_back(scenario.name);
    }
    if (team.leads()) open_results(names, std::move(keys));
    team.begin(waiting_);
    base_ = solve_batch(
        *base, picked(scenarios, waiting_), options_,
        [&](const BatchOutcome& outcome) { take(outcome, team); }, team);
    base_json_ = summary_json(*base, *base_);
  }

  // An item's folder is named by its place in the list.
  std::string key_of(std::size_t index, std::vector<std::string> inputs) const {
    inputs.insert(inputs.end(), flags_.begin(), flags_.end());
    return fingerprint(inputs) + (item_folders_ ? fmt::format("-{}", index) : "");
  }

  void open_results(const std::vector<std::string>& names, std::vector<std::string> keys) {
    results_.emplace(folder_, names, std::move(keys));
    for (std::uint32_t index = 0; index < names.size(); ++index) {
      if (results_->rows()[index].status.empty()) waiting_.push_back(index);
    }
    done_ = names.size() - waiting_.size();
    if (done_ > 0 && !quiet_)
      log_line(fmt::format("{} of {} are in {} already", done_, names.size(), folder_));
  }

  void take(const BatchOutcome& outcome, BatchTeam& team) {
    const std::size_t index = waiting_[outcome.index];
    std::visit(
        [&](const auto& end) {
          if constexpr (std::is_same_v<decltype(end), const BatchOutcome::Failed&>) {
            log(fmt::format("error in {}: {}", outcome.name, end.message));
          } else if (item_folders_) {
            write_result(end.problem, end.result,
                         path_in(path_in(folder_, "items"), folder_name(index, outcome.name)));
          }
        },
        outcome.end);
    team.report(index, summary_json(outcome));
  }

  void log(const std::string& line) {
    const std::lock_guard lock(mutex_);
    display_.clear();
    log_line(line);
  }

  void record(std::size_t index, const std::string& json) {
    const std::lock_guard lock(mutex_);
    results_->add(index, json);
    const double seconds = watch_.seconds();
    if (!quiet_)
      display_.show(seconds, fmt::format("{:7.2f} s  {} of {} done", seconds, ++done_,
                                         results_->rows().size()));
  }

  void print_json(int ranks) const {
    print_result("{\n\"results\": [\n");
    for (std::size_t index = 0, printed = 0; index < results_->rows().size(); ++index) {
      if (!results_->rows()[index].status.empty())
        print_result((printed++ > 0 ? "," : " ") + results_->json_of(index));
    }
    print_result(fmt::format("],\n\"seconds\": {},\n\"ranks\": {},\n\"base\": {}}}\n",
                             watch_.seconds(), ranks, base_json_));
  }

  void print_table() const {
    std::size_t width = 4;
    for (const BatchRow& row : results_->rows()) width = std::max(width, row.name.size());
    const auto cell = [](std::optional<double> number) {
      return number ? fmt::format("{:.12g}", *number) : "-";
    };
    std::string text =
        fmt::format("{:{}}  {:12}  {:18}  unmet\n", "name", width, "status", "objective");
    for (const BatchRow& row : results_->rows()) {
      if (!row.status.empty())
        text += fmt::format("{:{}}  {:12}  {:18}  {}\n", row.name, width, row.status,
                            cell(row.objective), cell(row.unmet));
    }
    print_result(text);
  }

  ProblemInput input_;
  SolveOptions options_;
  std::string folder_, scenarios_;
  bool close_each_ = false, item_folders_ = false, report_ = false, quiet_ = false;
  std::vector<std::string> flags_;  // Those that results depend on, with their values.

  Stopwatch watch_;
  std::mutex mutex_;  // For the display and the results.
  ProgressDisplay display_;
  std::optional<BatchFolder> results_;
  std::vector<std::uint32_t> waiting_;
  std::size_t done_ = 0;
  std::optional<TransportResult> base_;
  std::string base_json_ = "null\n";
};

}  // namespace

std::unique_ptr<Command> batch_command() { return std::make_unique<Batch>(); }

}  // namespace bdd::cli
