#include <csignal>

#include "tests/support/problems.hpp"
#include "tests/support/program.hpp"

namespace bdd::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class Commands : public testing::Test {
 protected:
  Commands() { write_problem(georgia(300, 200), instance_); }

  Scratch scratch_;
  const std::string instance_ = scratch_.path("a.bin"), out_ = scratch_.path("out");
  const std::string demand_ = source_path("data/example/demand.csv");
  const std::string supply_ = source_path("data/example/supply.csv");
};

TEST_F(Commands, SolveKeepsToTheInterface) {
  const Outcome solved = run({"solve", instance_, "--output", out_, "--json", "--quiet"});
  EXPECT_EQ(solved.code, 0);
  EXPECT_EQ(solved.err, "");
  const auto json = solved.json();
  for (const char* key : {"objective", "bound", "gap", "unmet", "blocks", "border_rows", "rounds",
                          "steps", "pivots"}) {
    EXPECT_TRUE(json.at(key).is_number()) << key;
  }
  EXPECT_EQ(json["status"], "optimal");
  EXPECT_EQ(json["method"], "proximal");
  EXPECT_TRUE(json["partition"].is_string());
  EXPECT_GT(json["seconds"]["total"], 0);
  EXPECT_EQ(content_of(out_ + "/summary.json"), solved.out);
  EXPECT_THAT(content_of(out_ + "/flows.csv"), StartsWith("demand_id,supply_id,flow,cost\nd0,"));
  EXPECT_THAT(content_of(out_ + "/by_demand.csv"),
              StartsWith("id,demand,served,unmet,mean_cost,price,block\nd0,"));
  EXPECT_THAT(content_of(out_ + "/by_supply.csv"), StartsWith("id,capacity,used,price\ns0,"));
  EXPECT_THAT(content_of(out_ + "/history.csv"), StartsWith("round,seconds,objective,bound\n0,"));
}

TEST_F(Commands, TablesInstancesAndConversionsGiveOneOptimum) {
  const std::vector<std::string> tables{"--demand", demand_, "--supply", supply_, "--radius", "15"};
  const auto with_tables = [&](std::vector<std::string> words) {
    words.insert(words.end(), tables.begin(), tables.end());
    return run(words);
  };
  const double optimum =
      with_tables({"solve", "--unmet-cost", "50", "--json", "-o", out_}).json()["objective"];
  EXPECT_EQ(with_tables({"verify", out_}).code, 0);
  const Outcome imported = with_tables({"import", "--unmet-cost", "50", "-o", instance_, "--json"});
  EXPECT_EQ(imported.json(), run({"info", instance_, "--json"}).json());
  EXPECT_EQ(imported.json()["demand_sites"], 200);
  EXPECT_EQ(run({"convert", instance_, scratch_.path("tables"), "--store-arcs"}).code, 0);
  EXPECT_EQ(run({"convert", scratch_.path("tables"), scratch_.path("b.bin")}).code, 0);
  for (const char* name : {"a.bin", "tables", "b.bin"}) {
    EXPECT_NEAR(run({"solve", scratch_.path(name), "--json"}).json()["objective"], optimum, 1e-6);
    EXPECT_EQ(run({"verify", scratch_.path(name), out_}).code, 0);
  }
  EXPECT_EQ(run({"verify", instance_, out_, "--unmet-cost", "51"}).code, 1);
}

TEST_F(Commands, PartitionWritesBlocksThatSolveTakes) {
  const std::string file = scratch_.path("blocks.csv");
  const auto found =
      run({"partition", instance_, "--partition", "community", "-o", file, "--json"}).json();
  for (const char* key : {"blocks", "border_rows", "modularity", "largest_block", "seconds"}) {
    EXPECT_GT(found.at(key), 0) << key;
  }
  const auto solved = run({"solve", instance_, "--partition", file, "--method", "subgradient",
                           "--round-limit", "1", "--json"})
                          .json();
  EXPECT_EQ(solved["blocks"], found["blocks"]);
  EXPECT_EQ(solved["border_rows"], found["border_rows"]);
  const std::string triangles = scratch_.write("g.edges", "0 1\n1 2\n2 0\n3 4\n4 5\n5 3\n");
  EXPECT_EQ(run({"partition", triangles, "--json"}).json()["modularity"], 0.5);
}

TEST_F(Commands, ALinearProgramGoesThroughEveryCommand) {
  const std::string model = scratch_.path("m.mps"), blocks = scratch_.path("m.dec");
  EXPECT_EQ(run({"generate", "mkp", "--items", "60", "--resources", "30", "--communities", "3",
                 "-o", model, "--json"})
                .json()["variables"],
            60);
  EXPECT_EQ(run({"partition", model, "-o", blocks, "--json"}).json()["blocks"], 3);
  ASSERT_EQ(run({"solve", instance_, "-o", out_}).code, 0);
  const auto solved = run({"solve", model, "--partition", blocks, "-o", out_, "--json"}).json();
  EXPECT_EQ(solved["status"], "optimal");
  EXPECT_TRUE(solved.at("unmet").is_null());
  EXPECT_THAT(names_in(out_), testing::ElementsAre("constraints.csv", "history.csv", "summary.json",
                                                   "variables.csv"));
  EXPECT_THAT(content_of(out_ + "/variables.csv"), StartsWith("name,value,reduced_cost\nx1,"));
  EXPECT_THAT(content_of(out_ + "/constraints.csv"), StartsWith("name,activity,dual\nr1,"));
  EXPECT_EQ(run({"verify", model, out_}).code, 0);
  EXPECT_EQ(run({"convert", model, scratch_.path("m.min")}).code, 2);
  const std::string endless = scratch_.write("u.lp", "max x\nst\n x - 2 y <= 1\nend");
  EXPECT_EQ(run({"solve", endless, "-o", out_}).code, 3);
  EXPECT_EQ(run({"verify", endless, out_, "--json"}).json()["status"], "unbounded");
}

TEST_F(Commands, VerifyRejectsAnEditedFile) {
  for (const char* name : {"flows.csv", "by_supply.csv"}) {
    ASSERT_EQ(run({"solve", instance_, "-o", out_}).code, 0);
    std::string table = content_of(out_ + "/" + name);
    table.insert(table.rfind(',') + 1, "1");
    scratch_.write(std::string("out/") + name, table);
    const Outcome checked = run({"verify", instance_, out_, "--json"});
    EXPECT_EQ(checked.code, 1);
    EXPECT_EQ(checked.json()["valid"], false);
  }
}

TEST_F(Commands, InfeasibleIsCode3WithNullsAndAProof) {
  ASSERT_EQ(run({"generate", "georgia", "--supply-ratio", "0.5", "-o", instance_}).code, 0);
  const Outcome solved = run({"solve", instance_, "--json", "--quiet", "-o", out_});
  EXPECT_EQ(solved.code, 3);
  EXPECT_THAT(solved.err, HasSubstr("--serve-max"));
  for (const char* key : {"objective", "bound", "gap"})
    EXPECT_TRUE(solved.json().at(key).is_null());
  EXPECT_EQ(run({"verify", instance_, out_}).code, 0);
  EXPECT_EQ(run({"solve", instance_, "--serve-max", "--json"}).json()["unmet"],
            solved.json()["shortfall"]);
}

TEST_F(Commands, AnAbsentGpuFallsBackUnlessForbidden) {
  const Outcome fell_back = run({"solve", instance_, "--device", "99", "--json", "--quiet"});
  EXPECT_EQ(fell_back.code, 0);
  EXPECT_EQ(fell_back.json()["device"], "cpu");
  EXPECT_THAT(fell_back.err, HasSubstr("warning: cannot use GPU 99: "));
  EXPECT_EQ(run({"solve", instance_, "--device", "99", "--no-fallback"}).code, 1);
}

TEST_F(Commands, SignalsAndLimitsAreCode4WithASoundResult) {
  const std::vector<std::string> endless{"solve", instance_,        "--json",     "-o",
                                         out_,    "--finish-after", "99999999999"};
  const auto expect_stop = [&](const Outcome& stopped, const char* status) {
    EXPECT_EQ(stopped.code, 4);
    EXPECT_EQ(stopped.json()["status"], status);
    EXPECT_THAT(stopped.err, Not(HasSubstr("\r")));
    EXPECT_EQ(run({"verify", instance_, out_}).code, 0);
  };
  for (const int signal : {SIGINT, SIGTERM}) {
    const Program program(endless);
    program.wait_for_log("round");
    program.send(signal);
    expect_stop(program.wait(), "interrupted");
  }
  std::vector<std::string> limited = endless;
  limited.insert(limited.end(), {"--time-limit", "0.1"});
  expect_stop(run(limited), "time_limit");
  expect_stop(run({"solve", instance_, "--json", "-o", out_, "--round-limit", "2"}), "round_limit");
}

TEST_F(Commands, WarningsReachTheLogAndTheJsonAlsoFromAStoredInstance) {
  const std::string areas = scratch_.write("areas.csv",
                                           "id,x,y,demand\na,0,0,1\nb,0,1,2\nTotal,0,0,3\n"),
                    depots = scratch_.write("depots.csv", "x,y,capacity\n0,0,9\n");
  ASSERT_EQ(run({"import", "--demand", areas, "--supply", depots, "-o", instance_}).code, 0);
  const Outcome solved = run({"solve", instance_, "--json", "--quiet"});
  EXPECT_THAT(solved.err, HasSubstr("warning: " + areas + ":4: 'Total' is the total"));
  EXPECT_THAT(solved.out, HasSubstr(areas + ":4: 'Total' is the total"));
}

TEST_F(Commands, TheHelpGroupsItsFlags) {
  const std::string help = run({"solve", "--help"}).out;
  EXPECT_THAT(help, HasSubstr("Tables:\n  --demand FILE"));
  EXPECT_THAT(help, HasSubstr("Shortage:\n  --unmet-cost P"));
}

TEST_F(Commands, BadUsageAndInputAreCode2) {
  const std::string cut = scratch_.write("cut.bin", content_of(instance_).substr(0, 900));
  for (const auto& [words, cause] : std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{}, "Usage"},
           {{"dance"}, "dance"},
           {{"solve"}, "give one instance"},
           {{"solve", instance_, "--nonsense"}, "--nonsense"},
           {{"solve", instance_, "--gap", "-1"}, "--gap is '-1'"},
           {{"solve", cut}, "truncated"},
           {{"solve", demand_}, "tables of sites go with --demand and --supply"},
           {{"solve", scratch_.write("notes", "id,demand")}, "not a bdd-gpu instance"},
           {{"solve", "--demand", demand_}, "both --demand and --supply"},
           {{"generate", "texas", "-o", instance_}, "no generator 'texas'"},
           {{"generate", "georgia"}, "--output"},
           {{"convert", instance_, "a.xyz"}, "unknown format"},
           {{"verify", instance_, out_}, "summary.json: cannot read"}}) {
    const Outcome refused = run(words);
    EXPECT_EQ(refused.code, 2) << cause;
    EXPECT_THAT(refused.err, HasSubstr(cause));
    EXPECT_EQ(refused.out, "");
  }
}

TEST_F(Commands, AnUnwritableFolderIsFoundBeforeTheSolve) {
  const Outcome refused = run({"solve", instance_, "-o", instance_ + "/out"});
  EXPECT_EQ(refused.code, 2);
  EXPECT_THAT(refused.err, StartsWith("error: " + instance_ + "/out: cannot create the folder"));
}

#ifndef __SANITIZE_ADDRESS__  // It needs more address space than any limit allows.
TEST_F(Commands, TooLittleMemoryIsRefusedWithTheEstimate) {
  ASSERT_EQ(
      run({"generate", "georgia", "--demand-sites", "300000", "--as-drawn", "-q", "-o", instance_})
          .code,
      0);
  for (const std::vector<std::string>& words : {std::vector<std::string>{"solve", instance_},
                                                {"convert", instance_, scratch_.path("a.mps")}}) {
    const Outcome refused = Program(words, "ulimit -v 200000; export OMP_NUM_THREADS=1").wait();
    EXPECT_EQ(refused.code, 2);
    EXPECT_THAT(refused.err, testing::ContainsRegex("needs about [0-9]+ MB of memory"));
  }
}

TEST_F(Commands, ThreadsThatDoNotFitInTheAddressSpaceAreDoneWithout) {
  write_problem(georgia(4000, 3000), instance_);
  const Outcome solved =
      Program({"solve", instance_, "--threads", "200", "--json"}, "ulimit -v 300000").wait();
  ASSERT_EQ(solved.code, 0) << solved.err;
  EXPECT_EQ(solved.json()["objective"], run({"solve", instance_, "--json"}).json()["objective"]);
}
#endif

TEST_F(Commands, EndlessLinesAndGzipBombsAreRefused) {
  std::string bomb, line;
  line.resize(10'000'000, 'a');
  const std::string piece = gzipped(line);
  for (int copy = 0; copy < 500; ++copy) bomb += piece;
  EXPECT_THAT(run({"info", scratch_.write("a.mps.gz", bomb)}).err,
              HasSubstr("would expand to about 5000 MB"));
  line.resize(270'000'000, 'a');
  EXPECT_THAT(run({"info", scratch_.write("a.lp", "min\n" + line)}).err,
              HasSubstr("a.lp:2: the line has 270000000 bytes"));
}

TEST_F(Commands, AKillBetweenAnyTwoRenamesLeavesAWholeResult) {
  ASSERT_EQ(run({"solve", instance_, "-o", out_}).code, 0);
  scratch_.write("out/notes.txt", "mine");
  int kills = 0;
  for (bool killed = true; killed; kills += killed ? 1 : 0) {
    const std::string setup =
        "export ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD=" BDD_BINARY_DIR
        "/libkill-at-rename.so KILL_AT_RENAME=" +
        std::to_string(kills + 1);
    killed =
        Program({"solve", instance_, "--unmet-cost", std::to_string(kills + 2), "-o", out_}, setup)
            .wait()
            .code == -SIGKILL;
    EXPECT_EQ(run({"verify", instance_, out_}).code, 0) << kills;
    EXPECT_EQ(content_of(out_ + "/notes.txt"), "mine");
  }
  EXPECT_GE(kills, 7);
}

TEST_F(Commands, AFailedWriteLeavesEarlierFilesWhole) {
  ASSERT_EQ(run({"solve", instance_, "-o", out_}).code, 0);
  const auto snapshot = [&] {
    return std::tuple(names_in(out_), names_in(scratch_.path("")), content_of(instance_),
                      content_of(out_ + "/summary.json"));
  };
  const auto before = snapshot();
  for (const std::vector<std::string>& words :
       {std::vector<std::string>{"solve", instance_, "--unmet-cost", "1", "-o", out_},
        {"generate", "georgia", "-o", instance_}}) {
    const Outcome failed = Program(words, "ulimit -f 4").wait();
    EXPECT_EQ(failed.code, 2);
    EXPECT_THAT(failed.err, HasSubstr("cannot write: File too large"));
    EXPECT_TRUE(snapshot() == before);
  }
}

}  // namespace
}  // namespace bdd::test
