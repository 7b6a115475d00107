#include "src/api/given_blocks.hpp"

#include "src/io/partition_files.hpp"
#include "src/io/programs/dec_file.hpp"
#include "src/lp/structure.hpp"
#include "src/model/options.hpp"

namespace bdd {

Labels read_given_blocks(const TransportProblem& problem, const SolveOptions& options) {
  const std::string& path = options.partition;
  if (is_partition_name(path)) return {};
  return is_dec_file(path) ? read_site_dec(path, problem.demand.size(), problem.supply.size())
                           : read_partition(path, problem.demand.all_ids());
}

LinkedLabels read_given_blocks(const LinearProgram& program, const SolveOptions& options) {
  const std::string& path = options.partition;
  if (is_partition_name(path)) return {};
  return is_dec_file(path)
             ? read_dec(path, program)
             : LinkedLabels{read_partition(path, lp::group_variables(program).nodes.ids)};
}

Labels read_given_blocks(const EdgeList& graph, const SolveOptions& options) {
  const std::string& path = options.partition;
  if (is_partition_name(path)) return {};
  return is_dec_file(path) ? read_site_dec(path, graph.ids.size(), graph.edges.size())
                           : read_partition(path, graph.ids);
}

}  // namespace bdd
