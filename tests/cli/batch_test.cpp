#include <fstream>

#include "tests/support/problems.hpp"
#include "tests/support/program.hpp"

namespace bdd::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class BatchCommand : public testing::Test {
 protected:
  BatchCommand() { write_problem(towns(), instance_); }

  Scratch scratch_;
  std::string instance_ = scratch_.path("towns.bin"), folder_ = scratch_.path("out");
};

TEST_F(BatchCommand, ListsEveryItemInOrderAndExitsWithTheGravestCode) {
  const std::string impossible = scratch_.write("b.lp", "min x\nst\n x + 2 y <= -1\nend");
  EXPECT_EQ(run({"batch", instance_, impossible}).code, 3);
  const Outcome ended = run({"batch", scratch_.write("a.mps", "nonsense"), instance_, impossible,
                             "--json", "--output", folder_, "--item-folders"});
  EXPECT_EQ(ended.code, 2);
  EXPECT_THAT(ended.err, HasSubstr("a.mps:1:"));
  const auto results = ended.json()["results"];
  ASSERT_EQ(results.size(), 3U);
  EXPECT_EQ(results[1]["name"], instance_);
  EXPECT_EQ(results[1]["objective"], 120);
  EXPECT_THAT(content_of(folder_ + "/batch.csv"),
              ContainsRegex("^name,status,objective,unmet,seconds\n.*a.mps,error,,,\n.*towns.bin,"
                            "optimal,120,0,.*\n.*b.lp,infeasible,,,"));
  EXPECT_EQ(
      run({"verify", instance_, folder_ + "/items/" + names_in(folder_ + "/items").at(0)}).code, 0);
}

TEST_F(BatchCommand, GoesOnAfterAKillButNotAfterAChange) {
  const std::string table = scratch_.write(
      "s.csv",
      "scenario,change,id,value\na,demand-scale,,0.5\nb,demand-scale,,1\nc,demand-scale,,0.25\n");
  std::vector<std::string> arguments{"batch",    instance_, "--scenarios", table, "--json",
                                     "--output", folder_,   "--threads",   "1"};
  const auto first = run(arguments).json()["results"];
  const std::string journal = content_of(folder_ + "/batch.jsonl");
  std::ofstream(folder_ + "/batch.jsonl") << journal.substr(0, journal.size() - 20);

  const Outcome resumed = run(arguments);
  EXPECT_THAT(resumed.err, HasSubstr("2 of 3 are in"));
  const auto second = resumed.json()["results"];
  EXPECT_EQ(second[0], first[0]);
  EXPECT_EQ(second[2]["objective"], first[2]["objective"]);
  EXPECT_THAT(run(arguments).err, HasSubstr("3 of 3 are in"));

  write_problem(table_problem({1}, {1}, {{0, 0, 4}}), instance_);
  EXPECT_EQ(run(arguments).json()["results"][1]["objective"], 4);
  arguments.insert(arguments.end(), {"--unmet-cost", "3"});
  const Outcome changed = run(arguments);
  EXPECT_THAT(changed.err, Not(HasSubstr("already")));
  EXPECT_EQ(changed.json()["results"][1]["objective"], 3);
}

TEST_F(BatchCommand, RanksClosuresByTheirHarm) {
  TransportProblem problem = table_problem({10}, {10, 10, 10}, {{0, 0, 5}, {0, 1, 1}, {0, 2, 7}});
  problem.supply.ids = {"spare", "<vital>", "far"};
  write_problem(problem, instance_);
  const auto json =
      run({"batch", instance_, "--close-each", "--json", "--output", folder_, "--report"}).json();
  EXPECT_EQ(json["base"]["objective"], 10);
  EXPECT_EQ(json["results"][1]["name"], "<vital>");
  EXPECT_THAT(content_of(folder_ + "/report.html"),
              ContainsRegex("&lt;vital&gt;.*\\+40.*spare.*far"));
}

}  // namespace
}  // namespace bdd::test
