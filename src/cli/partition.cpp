#include "bdd/partition.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "src/cli/console.hpp"
#include "src/cli/problem_flags.hpp"
#include "src/io/json.hpp"

namespace bdd::cli {
namespace {

bool is_edge_list(std::filesystem::path path) {
  if (path.extension() == ".gz") path = path.stem();
  return path.extension() == ".edges";
}

void print(const Partition& blocks, bool json) {
  std::vector<std::uint64_t> sizes = blocks.sizes;
  std::sort(sizes.rbegin(), sizes.rend());
  if (json) {
    return print_result(to_text({{"partition", blocks.method},
                                 {"device", blocks.device},
                                 {"blocks", sizes.size()},
                                 {"border_rows", blocks.border_rows},
                                 {"modularity", blocks.modularity},
                                 {"largest_block", sizes.empty() ? 0 : sizes.front()},
                                 {"sizes", blocks.sizes},
                                 {"seconds", blocks.seconds}}));
  }
  constexpr std::size_t kShown = 12;
  sizes.resize(std::min(sizes.size(), kShown));
  print_result(fmt::format(
      "partition    {}\nblocks       {}\nsizes        {}{}\nborder rows  {}\nmodularity   {:.4f}\n"
      "time         {:.3f} s on {}\n",
      blocks.method, blocks.sizes.size(), fmt::join(sizes, ", "),
      blocks.sizes.size() > kShown ? ", ..." : "", blocks.border_rows, blocks.modularity,
      blocks.seconds, blocks.device));
}

class PartitionSites final : public Command {
  Usage usage() override {
    Usage usage{"partition", "Show the blocks and their quality, without solving",
                "INPUT, or an edge list (.edges)", input_.options()};
    usage.add(some_solve_options(
        options_, {"partition", "blocks", "max-block-size", "min-block-size", "seed", "resolution",
                   "method", "device", "no-fallback", "threads"}));
    usage.add({text_option("output", "FILE", "Write id,block to this .csv file", path_)});
    return usage;
  }

  ExitCode run(const Invocation& call) override {
    if (std::filesystem::path(path_).extension() == ".dec") {
      throw InputError(path_ + ": .dec files are not supported; give a .csv file");
    }
    options_.on_warning = warn;
    const auto report = [&](const auto& subject, const std::vector<std::string>& ids) {
      const Partition blocks = partition(subject, options_);
      if (!path_.empty()) write_partition(ids, blocks, path_);
      print(blocks, call.json);
    };
    if (call.arguments.size() == 1 && is_edge_list(call.arguments[0])) {
      const EdgeList graph = read_edge_list(call.arguments[0]);
      report(graph, graph.ids);
    } else {
      const TransportProblem problem = input_.read(call.arguments, threads_of(options_));
      report(problem, problem.demand.all_ids());
    }
    return kSuccess;
  }

  ProblemInput input_;
  SolveOptions options_;
  std::string path_;
};

}  // namespace

std::unique_ptr<Command> partition_command() { return std::make_unique<PartitionSites>(); }

}  // namespace bdd::cli
