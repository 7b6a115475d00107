#include "bdd/partition.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/base/text.hpp"
#include "src/cli/console.hpp"
#include "src/cli/problem_flags.hpp"
#include "src/io/json.hpp"

namespace bdd::cli {
namespace {

void print(const Partition& blocks, bool json) {
  std::vector<std::uint64_t> sizes = blocks.sizes;
  std::sort(sizes.rbegin(), sizes.rend());
  if (json) {
    return print_result(to_text({{"partition", blocks.method},
                                 {"device", blocks.device},
                                 {"blocks", sizes.size()},
                                 {"border_rows", blocks.border_rows},
                                 {"linking_variables", blocks.linking_variables.size()},
                                 {"modularity", blocks.modularity},
                                 {"largest_block", sizes.empty() ? 0 : sizes.front()},
                                 {"sizes", blocks.sizes},
                                 {"seconds", blocks.seconds}}));
  }
  constexpr std::size_t kShown = 12;
  sizes.resize(std::min(sizes.size(), kShown));
  const std::size_t links = blocks.linking_variables.size();
  const std::string linking = links > 0 ? fmt::format("linking      {} variables\n", links) : "";
  print_result(
      fmt::format("partition    {}\nblocks       {}\nsizes        {}{}\nborder rows  "
                  "{}\n{}modularity   {:.4f}\n"
                  "time         {:.3f} s on {}\n",
                  blocks.method, blocks.sizes.size(), fmt::join(sizes, ", "),
                  blocks.sizes.size() > kShown ? ", ..." : "", blocks.border_rows, linking,
                  blocks.modularity, blocks.seconds, blocks.device));
}

class PartitionSites final : public Command {
  Usage usage() override {
    Usage usage{"partition", "Show the blocks and their quality, without solving",
                "INPUT, or an edge list (.edges)", input_.options()};
    usage.add(some_solve_options(
        options_, {"partition", "blocks", "max-block-size", "min-block-size", "seed", "resolution",
                   "method", "device", "no-fallback", "threads"}));
    usage.add({text_option("output", "FILE",
                           "Write the blocks: id,block to a .csv file, or a .dec file", path_)});
    return usage;
  }

  ExitCode run(const Invocation& call) override {
    options_.on_warning = log_warning;
    const bool dec = extension_of(path_) == ".dec";
    const auto report = [&](const auto& subject, const std::vector<std::string>& ids) {
      const Partition blocks = partition(subject, options_);
      if constexpr (!std::is_same_v<decltype(subject), const EdgeList&>) {
        if (dec) write_decomposition(subject, blocks, path_);
      }
      if (!dec && !path_.empty()) write_partition(ids, blocks, path_);
      print(blocks, call.json);
    };
    if (call.arguments.size() == 1 && extension_of(call.arguments[0]) == ".edges") {
      if (dec)
        throw InputError(path_ + ": an edge list has no rows for a .dec file; give a .csv file");
      const EdgeList graph = read_edge_list(call.arguments[0]);
      report(graph, graph.ids);
      return kSuccess;
    }
    const Problem problem = input_.read(call.arguments, threads_of(options_));
    if (const auto* program = std::get_if<LinearProgram>(&problem))
      report(*program, program->all_variable_names());
    if (const auto* sites = std::get_if<TransportProblem>(&problem))
      report(*sites, sites->demand.all_ids());
    return kSuccess;
  }

  ProblemInput input_;
  SolveOptions options_;
  std::string path_;
};

}  // namespace

std::unique_ptr<Command> partition_command() { return std::make_unique<PartitionSites>(); }

}  // namespace bdd::cli
