#include "bdd/generate.hpp"

#include "bdd/error.hpp"
#include "src/cli/console.hpp"
#include "src/cli/problem_flags.hpp"

namespace bdd::cli {
namespace {

class Generate final : public Command {
  Usage usage() override {
    Usage usage{"generate", "Draw an instance by the paper's recipe", "georgia|california|mkp",
                recipe_options(recipe_)};
    usage.add(
        {text_option("output", "FILE", "The .bin, .mps or .min file, or folder of tables", path_),
         text_option("save-profile", "FILE", "Write the profile as data/ holds it",
                     profile_path_)});
    usage.add(recipe_options(knapsack_));
    usage.add(output_.options());
    return usage;
  }

  ExitCode run(const Invocation& call) override {
    if (call.arguments.size() != 1)
      throw InputError("name a generator: georgia, california or mkp");
    if (call.arguments.front() == "mkp") {
      knapsack_.seed = recipe_.seed;
      output_.write(generate(knapsack_), path_, call);
      return kSuccess;
    }
    recipe_.state = call.arguments.front();
    recipe_.profile_format.on_warning = log_warning;
    TransportProblem problem = generate(recipe_);
    if (!profile_path_.empty()) write_profile(recipe_, profile_path_);
    if (profile_path_.empty() || !path_.empty()) output_.write(std::move(problem), path_, call);
    return kSuccess;
  }

  Recipe recipe_;
  KnapsackRecipe knapsack_;
  ProblemOutput output_;
  std::string path_, profile_path_;
};

}  // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<Generate>(); }

}  // namespace bdd::cli
