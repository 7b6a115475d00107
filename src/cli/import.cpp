#include "src/cli/problem_flags.hpp"

namespace bdd::cli {
namespace {

class Import final : public Command {
  Usage usage() override {
    Usage usage{"import", "Store site tables as an instance", "", input_.options()};
    usage.add({text_option("output", "FILE", "The .bin file to write", path_)});
    usage.add(output_.options());
    return usage;
  }

  ExitCode run(const Invocation& call) override {
    output_.write(input_.read(call.arguments, output_.threads(), !call.quiet), path_, call);
    return kSuccess;
  }

  ProblemInput input_;
  ProblemOutput output_;
  std::string path_;
};

}  // namespace

std::unique_ptr<Command> import_command() { return std::make_unique<Import>(); }

}  // namespace bdd::cli
