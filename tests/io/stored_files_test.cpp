// Instances and result folders: what is written reads back whole, and damage is found.
#include <cstring>

#include "src/io/bin_sections.hpp"
#include "src/io/output_file.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

TransportProblem awkward_problem() {
  TransportProblem problem = georgia(6, 4);
  problem.demand.ids = {"007", "a,b", "say \"hi\"", "=1+1", "'=2", "two\nlines"};
  problem.supply.ids = {"-5", "@x", "\u00e9", "'"};
  problem.demand.amounts[0] = 1.0 / 3;
  problem.unmet_cost = 100.1;
  return problem;
}

std::string as_bin(const TransportProblem& problem) {
  const Scratch scratch;
  write_problem(problem, scratch.path("a.bin"));
  return content_of(scratch.path("a.bin"));
}

TEST(Instance, SurvivesEachFormatBitForBit) {
  const Scratch scratch;
  TransportProblem problem = awkward_problem();
  for (int stored = 0; stored < 2; ++stored) {
    for (const char* name : {"a.bin", "tables"}) {
      write_problem(problem, scratch.path(name));
      const TransportProblem back = read_transport_problem(scratch.path(name));
      EXPECT_EQ(back.demand.ids, problem.demand.ids);
      EXPECT_EQ(back.unmet_cost, 100.1);
      EXPECT_TRUE(as_bin(back) == as_bin(problem)) << name;
    }
    const std::string packed = scratch.write("a.bin.gz", gzipped(as_bin(problem)));
    EXPECT_TRUE(as_bin(read_transport_problem(packed)) == as_bin(problem));
    problem.costs = list_arcs(problem);
  }
}

TEST(Bin, EveryChangedByteAndEveryCutIsRefused) {
  const Scratch scratch;
  const std::string sound = as_bin(towns());
  const auto error = [&](const std::string& bytes) {
    return error_of([&] { read_transport_problem(scratch.write("bad.bin", bytes)); });
  };
  for (std::size_t at = 0; at < sound.size(); ++at) {
    std::string changed = sound;
    changed[at] ^= 0x10;
    ASSERT_THAT(error(changed), HasSubstr("bad.bin: ")) << at;
    ASSERT_THAT(error(sound.substr(0, at)), HasSubstr("truncated")) << at;
  }
  EXPECT_THAT(error(sound + "x"), HasSubstr("bytes after the last section"));
  std::string newer = sound;
  newer[8] = kBinVersion + 1;
  EXPECT_THAT(error(newer), HasSubstr("is newer than this program"));
}

TEST(Bin, LiesWithValidChecksumsAreRefused) {
  const Scratch scratch;
  const SectionFile sound(scratch.write("a.bin", as_bin(towns())), 1);
  const auto error = [&](const std::string& name, std::size_t offset, auto value) {
    std::string changed(sound.bytes(name));
    std::memcpy(&changed[offset], &value, sizeof value);
    std::vector<BinSection> sections;
    for (const char* each :
         {"transp", "d.amount", "d.id", "s.amount", "a.start", "a.supply", "a.cost"}) {
      sections.push_back({each, each == name ? changed : sound.bytes(each)});
    }
    write_sections(scratch.path("bad.bin"), sections, 1);
    return error_of([&] { read_transport_problem(scratch.path("bad.bin")); });
  };
  const std::uint64_t huge = std::uint64_t{1} << 40;
  EXPECT_THAT(error("transp", 0, huge), HasSubstr("'d.amount' has the wrong size"));
  EXPECT_THAT(error("transp", 16, huge), HasSubstr("'a.supply' has the wrong size"));
  EXPECT_THAT(error("d.id", 8, huge), HasSubstr("do not fit"));
  EXPECT_THAT(error("a.start", 8, huge), HasSubstr("never fall"));
  EXPECT_THAT(error("a.supply", 0, 7), HasSubstr("no such supplier"));
  EXPECT_THAT(error("a.cost", 0, 9.0), HasSubstr("out of order"));
  EXPECT_THAT(error("a.cost", 0, double{NAN}), HasSubstr("not a number"));
  EXPECT_THAT(error("d.amount", 0, -1.0), HasSubstr("is negative"));
}

TEST(Version1, InstancesAndResultsStillOpenWhole) {
  const std::string folder = source_path("tests/fixtures/v1/");
  for (const char* name : {"radius.bin", "stored.bin", "tables"}) {
    const TransportProblem problem = read_transport_problem(folder + name);
    EXPECT_THAT(problem.demand.ids, ElementsAre("01", "02", "03"));
    EXPECT_THAT(problem.demand.regions, ElementsAre("east", "east", "west"));
    EXPECT_EQ(problem.supply.places.at(1).x, 6);
    EXPECT_EQ(problem.radius, 5);
    EXPECT_EQ(solve(problem).objective, 77.5);
    const auto stored = read_result(problem, folder + "result");
    EXPECT_EQ(stored.result.objective, 77.5);
    EXPECT_THAT(stored.faults, IsEmpty());
    EXPECT_THAT(verify(problem, stored.result), IsEmpty());
    EXPECT_THAT(verify(problem, read_result(problem, folder + "infeasible").result), IsEmpty());
  }
}

TEST(Version1, ProgramsResultsAndCheckpointsStillOpenWhole) {
  const std::string folder = source_path("tests/fixtures/v1/");
  const LinearProgram program = read_linear_program(folder + "program.bin");
  EXPECT_THAT(program.variable_names, ElementsAre("x", "y"));
  EXPECT_THAT(program.quadratic, ElementsAre(0, -2));
  EXPECT_NEAR(solve(program).objective.value(), 12.25, 1e-4);
  const auto stored = read_result(program, folder + "program-result");
  EXPECT_THAT(stored.faults, IsEmpty());
  EXPECT_THAT(verify(program, stored.result), IsEmpty());
  EXPECT_THAT(read_warm_start(program, folder + "checkpoint").values, ElementsAre(3.5, 0.5));
}

TEST(Version1, CheckpointsOpenWithAndWithoutFlows) {
  const std::string folder = source_path("tests/fixtures/v1/");
  const TransportProblem problem = read_transport_problem(folder + "radius.bin");
  EXPECT_THAT(read_warm_start(problem, folder + "checkpoint").flows, IsEmpty());
  const WarmStart start = read_warm_start(problem, folder + "flow-checkpoint");
  EXPECT_THAT(start.prices, ElementsAre(1.5, 0));
  ASSERT_EQ(start.flows.size(), 1U);
  EXPECT_EQ(start.flows[0].supplier, 1U);
  EXPECT_EQ(start.flows[0].amount, 2.25);
}

TEST(OutputFile, HasNoNameUntilItIsWhole) {
  const Scratch scratch;
  OutputFile file(scratch.path("a.txt"));
  file.write("all of it");
  file.flush();
  EXPECT_THAT(names_in(scratch.path("")), IsEmpty());
  file.commit();
  EXPECT_THAT(names_in(scratch.path("")), ElementsAre("a.txt"));
  EXPECT_EQ(content_of(scratch.path("a.txt")), "all of it");
}

TEST(ResultFolder, ReadsBackToTheSameDoubles) {
  const Scratch scratch;
  const TransportProblem problem = awkward_problem();
  const TransportResult result = solve(problem);
  write_result(problem, result, scratch.path("out"));
  const auto [back, faults] = read_result(problem, scratch.path("out"));
  EXPECT_THAT(faults, IsEmpty());
  EXPECT_THAT(verify(problem, back), IsEmpty());
  EXPECT_EQ(summary_json(problem, back), summary_json(problem, result));
  EXPECT_EQ(back.demand_prices, result.demand_prices);
  EXPECT_EQ(back.supplier_prices, result.supplier_prices);
  ASSERT_EQ(back.flows.size(), result.flows.size());
  EXPECT_EQ(back.flows[0].amount, result.flows[0].amount);
  const std::string table = content_of(scratch.path("out/by_demand.csv"));
  EXPECT_THAT(table, HasSubstr("\n'=1+1,"));
  EXPECT_THAT(table, Not(HasSubstr("\n=")));
}

TEST(ResultFolder, ShowsWhereItsTablesDisagree) {
  const Scratch scratch;
  write_result(towns(), solve(towns()), scratch.path("out"));
  scratch.write("out/by_supply.csv", "id,capacity,used,price\nnorth,25,24,1\n");
  const auto faults = read_result(towns(), scratch.path("out")).faults;
  EXPECT_THAT(faults, Contains("by_supply.csv:2: 'used' is given as '24', but it is 25"));
  EXPECT_THAT(faults, Contains("by_supply.csv lacks 'south'"));
}

TEST(ResultFolder, KeepsNothingStaleAndLeavesOtherFilesAlone) {
  const Scratch scratch;
  TransportProblem problem = towns();
  problem.radius = 1;
  write_result(problem, solve(problem), scratch.path("out"));
  EXPECT_THAT(names_in(scratch.path("out")), Contains("shortage.csv"));
  scratch.write("out/notes.txt", "mine");
  prepare_result_folder(towns(), scratch.path("out"));
  write_result(towns(), solve(towns()), scratch.path("out"));
  EXPECT_THAT(names_in(scratch.path("out")),
              ElementsAre("by_demand.csv", "by_supply.csv", "flows.csv", "history.csv", "notes.txt",
                          "summary.json"));
}

}  // namespace
}  // namespace bdd::test
