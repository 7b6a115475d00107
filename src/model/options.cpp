#include "src/model/options.hpp"

#include <algorithm>
#include <filesystem>

#include "src/base/text.hpp"
#include "src/model/settings.hpp"

namespace bdd {
namespace {

Settings settings_of(SolveOptions& o) {
  Settings s;
  s.group("Shortage");
  s.number({"unmet-cost", "P", "Let demand go unmet at P a unit"}, o.unmet_cost);
  s.toggle({"serve-max", "", "Serve as much as possible, then at least cost"}, o.serve_max);

  s.group("Stopping");
  s.number({"gap", "G",
            "Stop at this certified relative gap (default: exact; 1e-6 for an LP; 0.05 for "
            "subgradient)"},
           o.gap);
  s.number({"reference-objective", "V", "Measure --gap from the bound to this known optimum"},
           o.reference_objective, -kLargestNumber);
  s.number({"time-limit", "S", "Stop after S seconds with the best plan and bound"}, o.time_limit);
  s.count({"round-limit", "N", "Stop after N rounds with the best plan and bound"}, o.round_limit);

  s.group("Method");
  s.choice({"method", "NAME", "proximal (default), or subgradient for the paper's"}, o.method,
           {"proximal", "subgradient"});
  s.toggle({"general", "", "Do not look for a network in a linear program"}, o.general);
  s.count({"finish-after", "N", "Start the exact finish after N rounds (default: by progress)"},
          o.finish_after);
  s.toggle({"vertex", "", "End a general LP with an exact basic solution"}, o.vertex);
  s.toggle({"no-finish", "",
            "Solve a general LP by the rounds alone, even if it is small or they stall"},
           o.no_finish);
  s.count(
      {"local-steps", "N", "The steps in a round of proximal (default: by progress; 1 for an LP)"},
      o.local_steps, 1, 1000);
  s.number(
      {"step-scale", "C", "The paper's c: round t of subgradient steps by C / t (default 0.04)"},
      o.step_scale);
  s.number({"block-tolerance", "T",
            "How well subgradient solves its blocks (default: a tenth of --gap)"},
           o.block_tolerance);
  s.count({"stall-rounds", "N", "Stop subgradient when N rounds' own gaps lie within one point"},
          o.stall_rounds, 2, 10'000);

  s.group("Blocks");
  const std::string partitions =
      fmt::format("{}, or a .dec or id,block file", fmt::join(kPartitionNames, ", "));
  s.text({"partition", "NAME", partitions}, o.partition, partitions, [](const std::string& name) {
    std::error_code absent;
    return is_partition_name(name) || std::filesystem::exists(name, absent);
  });
  s.count({"blocks", "K", "The number of blocks, for bisection, nearby, kmeans and random"},
          o.blocks, 1, kMaxSites);
  s.count({"max-block-size", "N", "The most demand sites, or variables, in a block"},
          o.max_block_size, 1, kMaxSites);
  s.count({"min-block-size", "N", "Merge smaller blocks into a neighbour"}, o.min_block_size, 1,
          kMaxSites);
  s.number({"resolution", "X", "Above 1, community detection finds smaller blocks (default 1)"},
           o.resolution);
  s.count({"seed", "S", "The seed of partitions that draw at random (default 0)"}, o.seed);

  s.group("Hardware");
  s.text({"device", "auto|cpu|N", "Where the rounds run; N is a GPU's index (default auto)"},
         o.device, "auto, cpu or a GPU's index", [](const std::string& device) {
           return device == "auto" || device == "cpu" || parse_count(device).has_value();
         });
  s.toggle({"no-fallback", "", "Fail if GPU N cannot be used, instead of running on the CPU"},
           o.no_fallback);
  s.count({"threads", "N", "CPU threads (default: all)"}, o.threads, 1, 1024);
  s.count({"streams", "N", "The CUDA streams that blocks share (default 8)"}, o.streams, 1, 1024);
  s.choice({"simd", "NAME", "CPU kernels: auto (default), avx512, avx2 or portable"}, o.simd,
           {"auto", "avx512", "avx2", "portable"});

  s.group("Results");
  s.number({"checkpoint-every", "S",
            "With --output, save a state to resume every S seconds (default 60)"},
           o.checkpoint_every);

  return s;
}

}  // namespace

bool is_partition_name(const std::string& text) {
  return std::count(std::begin(kPartitionNames), std::end(kPartitionNames), text) > 0;
}

bool asks_for_rounds(const SolveOptions& options) {
  return (options.partition != "auto" && options.partition != "none") || options.blocks ||
         options.max_block_size || options.local_steps || options.round_limit ||
         options.finish_after || options.no_finish || options.method != "proximal";
}

bool is_dec_file(const std::string& path) { return extension_of(path) == ".dec"; }

const cpu::SimdKernels& choose_kernels(const std::string& name) {
  const cpu::SimdKernels* kernels = cpu::find_simd_kernels(name);
  if (kernels == nullptr) throw InputError("--simd: this processor cannot run " + name);
  return *kernels;
}

SolveOptions with_default_gap(SolveOptions options) {
  constexpr double kPapersGap = 0.05;
  if (options.method == "subgradient" && !options.gap) options.gap = kPapersGap;
  return options;
}

std::vector<Option> solve_options(SolveOptions& target) { return settings_of(target).options(); }

void validate(const SolveOptions& options) {
  SolveOptions copy = options;
  settings_of(copy).check();
  if (options.unmet_cost && options.serve_max) {
    throw InputError("--unmet-cost and --serve-max exclude each other");
  }
  if (options.reference_objective && !options.gap && options.method == "proximal") {
    throw InputError("--reference-objective needs --gap, or --method subgradient");
  }
  if (options.stall_rounds && !(options.reference_objective && options.method == "subgradient")) {
    throw InputError("--stall-rounds needs --method subgradient and --reference-objective");
  }
  if (options.finish_after || options.vertex) {
    const std::string flag = options.vertex ? "--vertex" : "--finish-after";
    if (options.method != "proximal")
      throw InputError(flag + " needs --method proximal; subgradient has no exact finish");
    if (options.no_finish) throw InputError(flag + " and --no-finish exclude each other");
  }
  if (options.partition == "none" && (options.blocks > 1U || options.max_block_size)) {
    throw InputError(
        "--partition none makes one block, so it takes no --blocks or --max-block-size");
  }
}

}  // namespace bdd
