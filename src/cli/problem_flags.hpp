// The flags by which commands take a problem in and write one out.
#pragma once

#include <string>
#include <vector>

#include "bdd/io.hpp"
#include "src/cli/command.hpp"
#include "src/model/options.hpp"

namespace bdd::cli {

// The named ones among the options of a solve.
std::vector<Option> some_solve_options(SolveOptions& target, const std::vector<std::string>& names);

Option text_option(const char* name, const char* value_name, const char* help, std::string& target);

Option switch_option(const char* name, const char* help, bool& target);
TextFormat logging_format(bool with_notes);

// An instance file, or the user's tables.
class ProblemInput {
 public:
  std::vector<Option> options();
  // `arguments` holds the instance's path, or nothing if there are tables.
  Problem read(const std::vector<std::string>& arguments, int threads, bool with_notes = false);
  bool has_tables() const { return !(tables_.demand + tables_.supply + tables_.costs).empty(); }
  // From any thread. Only the callbacks of `logging` count.
  Problem read_instance(const std::string& path, int threads, const TextFormat& logging) const;

 private:
  TableFiles tables_;
  std::string groups_;
};

class ProblemOutput {
 public:
  std::vector<Option> options();
  int threads() const { return threads_of(settings_); }
  void write(Problem problem, const std::string& path, const Invocation& call) const;

 private:
  SolveOptions settings_;
  bool store_arcs_ = false;
};

// What `info` prints.
void print_facts(const TransportProblem& problem, const Invocation& call, int threads);
void print_facts(const LinearProgram& program, const Invocation& call, int threads);

}  // namespace bdd::cli
