#pragma once

#include <memory>
#include <string>
#include <vector>

#include "bdd/options.hpp"

namespace bdd::cli {

enum ExitCode : int {
  kSuccess = 0,
  kFailure = 1,  // A device or internal error, or a check that did not hold.
  kBadInput = 2,
  kNoSolution = 3,
  kLimitReached = 4,
};

// `status` is as the JSON has it.
inline ExitCode exit_code_of(std::string_view status) {
  if (status == "optimal" || status == "gap_reached") return kSuccess;
  if (status == "device_error") return kFailure;
  return status == "infeasible" || status == "unbounded" ? kNoSolution : kLimitReached;
}

// What a command takes. Only program.cpp knows the argument parser.
struct Usage {
  std::string name;
  std::string summary;
  std::string arguments;  // As the help shows them.
  std::vector<Option> options;

  // `group` is the heading for those that have none.
  void add(const std::vector<Option>& more, const char* group = "") {
    for (const Option& option : more) {
      if (options.emplace_back(option).group.empty()) options.back().group = group;
    }
  }
};

struct Invocation {
  std::vector<std::string> arguments;
  bool json = false;
  bool quiet = false;
  Ranks* ranks = nullptr;  // Under MPI.
};

class Command {
 public:
  virtual ~Command() = default;
  virtual Usage usage() = 0;
  virtual ExitCode run(const Invocation& call) = 0;
};

std::unique_ptr<Command> solve_command();
std::unique_ptr<Command> batch_command();
std::unique_ptr<Command> import_command();
std::unique_ptr<Command> generate_command();
std::unique_ptr<Command> verify_command();
std::unique_ptr<Command> info_command();
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> partition_command();
std::unique_ptr<Command> devices_command();
std::unique_ptr<Command> bench_command();

}  // namespace bdd::cli
