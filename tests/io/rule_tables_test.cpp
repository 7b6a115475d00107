#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class RuleTables : public testing::Test {
 protected:
  RuleTables() {
    files_.demand =
        scratch_.write("d.csv", "id,x,y,demand,group,node\n01,0,0,5,pub,a\n02,1,0,7,,c\n");
    files_.supply = scratch_.write(
        "s.csv", "id,x,y,capacity,minimum,extra,price,node\nn,0,1,9,2,,,b\ns,1,1,9,,3,1.5,a\n");
  }
  std::string error() const {
    return error_of([&] { read_tables(files_); });
  }

  Scratch scratch_;
  TableFiles files_;
};

TEST_F(RuleTables, AColumnCountsOnlyOnceItIsMapped) {
  files_.costs =
      scratch_.write("c.csv", "origin,dest,cost,limit\n01,n,1,4\n01,s,2,\n02,n,3,0\n02,s,4,inf\n");
  const TransportProblem plain = read_tables(files_);
  EXPECT_FALSE(plain.rules.matter());
  EXPECT_THAT(plain.rules.groups, IsEmpty());

  files_.supply_columns = "minimum=minimum,extra=extra,extra_cost=price";
  files_.demand_columns = "group=group";
  files_.cost_columns = "limit=limit";
  const TransportProblem problem = read_tables(files_);
  EXPECT_THAT(problem.rules.least_loads, ElementsAre(2, 0));
  EXPECT_THAT(problem.rules.extra, ElementsAre(0, 3));
  EXPECT_THAT(problem.rules.extra_costs, ElementsAre(0, 1.5));
  EXPECT_THAT(problem.rules.groups, ElementsAre("pub", ""));
  EXPECT_THAT(problem.rules.pair_limits, ElementsAre(FieldsAre(0, 0, 4)));
  EXPECT_EQ(problem.costs.value().arcs(), 3U);
}

TEST_F(RuleTables, LimitsFollowTheSitesThatAreKept) {
  files_.demand_columns = "group=group";
  files_.supply_where = "id=s";
  files_.group_limits = scratch_.write("g.csv", "supply_id,group,limit\nn,pub,1\ns,pub,2\n");
  files_.forbid = scratch_.write("f.csv", "origin,dest\n1,n\n2,s\n2,s\n");
  const TransportProblem problem = read_tables(files_);
  EXPECT_THAT(problem.rules.group_limits, ElementsAre(FieldsAre(0, "pub", 2)));
  EXPECT_THAT(problem.rules.pair_limits, ElementsAre(FieldsAre(1, 0, 0)));
  EXPECT_EQ(describe(problem).arcs, 1U);
}

TEST_F(RuleTables, AGroupThatIsSpelledInTwoWaysGetsAWarning) {
  scratch_.write("d.csv", "id,x,y,demand,payer\na,0,0,5,public\nb,1,0,7,Public\n");
  files_.demand_columns = "group=payer";
  files_.group_limits = scratch_.write("g.csv", "supply_id,group,limit\nn,public,1\n");
  EXPECT_THAT(read_tables(files_).warnings,
              ElementsAre(HasSubstr("'public' and 'Public' are taken as two groups")));
}

TEST_F(RuleTables, EachFaultNamesItsLine) {
  files_.group_limits = scratch_.write("g.csv", "supply_id,group,limit\nn,pub,1\n");
  EXPECT_THAT(error(), HasSubstr("needs --demand-columns group="));
  files_.demand_columns = "group=group";
  for (const auto& [rows, words] :
       {std::pair{"n,Pub,1\n", "g.csv:2: column 'group': no demand site is in the group 'Pub'"},
        {"w,pub,1\n", "g.csv:2: column 'supply_id': 'w' is not an id"},
        {"n,pub,\n", "g.csv:2: column 'limit'"},
        {"n,pub,-1\n", "is negative"},
        {"n,pub,1\nn,pub,2\n", "g.csv:3: this supplier has a limit for this group on line 2"}}) {
    scratch_.write("g.csv", std::string("supply_id,group,limit\n") + rows);
    EXPECT_THAT(error(), HasSubstr(words));
  }
  files_.group_limits.clear();
  files_.forbid = scratch_.write("f.csv", "origin,dest\nn,01\n");
  EXPECT_THAT(error(), HasSubstr("f.csv:2: column 'origin': 'n' is not an id"));
  files_.supply_columns = "extra=minimum,extra_cost=price";
  EXPECT_THAT(error(), HasSubstr("s.csv:2: column 'price'"));
  files_.supply_columns = "extra_cost=price";
  EXPECT_THAT(error(), HasSubstr("needs extra=HEADER"));
}

TEST_F(RuleTables, LinksAreDirectedAndAPathOfJustTheRadiusCounts) {
  files_.roads =
      scratch_.write("l.csv", "from,to,minutes\na,x,0.1\nx,b,0.2\nb,a,9\nc,a,0.25\nc,b,\n");
  files_.radius = 0.3;
  const TransportProblem problem = read_tables(files_);
  const CostTable& costs = problem.costs.value();
  EXPECT_THAT(std::vector(costs.costs(), costs.costs() + costs.arcs()), ElementsAre(0, 0.3, 0.25));
  EXPECT_THAT(std::vector(costs.suppliers(), costs.suppliers() + costs.arcs()),
              ElementsAre(1, 0, 1));
  EXPECT_EQ(problem.cost_unit, "minutes");

  scratch_.write("l.csv", "from,to,minutes\na,b,1\n");
  EXPECT_THAT(error(), HasSubstr("d.csv:3: column 'node': no link of the roads has the node 'c'"));
  scratch_.write("l.csv", "from,to,minutes\na,b,1\nb,c,-1\n");
  EXPECT_THAT(error(), HasSubstr("l.csv:3: column 'minutes'"));
  files_.travel = "walk";
  EXPECT_THAT(error(), HasSubstr("--travel goes with an .osm.pbf"));
}

TEST(StoredRules, Version2Opens) {
  const std::string folder = source_path("tests/fixtures/v2/");
  for (const char* name : {"rules.bin", "tables"}) {
    const TransportProblem problem = read_transport_problem(folder + name);
    const auto [result, faults] = read_result(problem, folder + "result");
    EXPECT_THAT(faults, IsEmpty());
    EXPECT_THAT(verify(problem, result), IsEmpty());
    EXPECT_EQ(solve(problem).objective, 30.5);
  }
}

TEST(StoredRules, AProblemWithoutThemStaysInVersion1) {
  const Scratch scratch;
  const std::string earlier = source_path("tests/fixtures/v1/radius.bin");
  write_problem(read_transport_problem(earlier), scratch.path("a.bin"));
  EXPECT_TRUE(content_of(scratch.path("a.bin")) == content_of(earlier));
}

}  // namespace
}  // namespace bdd::test
