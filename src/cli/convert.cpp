#include "bdd/error.hpp"
#include "src/cli/problem_flags.hpp"

namespace bdd::cli {
namespace {

class Convert final : public Command {
  Usage usage() override {
    return {"convert", "Rewrite an instance as .bin, .mps, .min or a folder of tables", "IN OUT",
            output_.options()};
  }

  ExitCode run(const Invocation& call) override {
    if (call.arguments.size() != 2) throw InputError("convert takes two arguments: IN and OUT");
    output_.write(ProblemInput().read({call.arguments[0]}, output_.threads()), call.arguments[1],
                  call);
    return kSuccess;
  }

  ProblemOutput output_;
};

}  // namespace

std::unique_ptr<Command> convert_command() { return std::make_unique<Convert>(); }

}  // namespace bdd::cli
