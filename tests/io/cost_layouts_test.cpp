#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "tests/io/given_tables.hpp"

namespace bdd::test {
namespace {

using testing::HasSubstr;

class CostLayouts : public GivenTables {
 protected:
  const std::string header_ = "origin,dest,cost\n";
};

TEST_F(CostLayouts, RoutersHeaders) {
  for (const std::string header :
       {"from_id,to_id,travel_time", "from_id,to_id,travel_time_p50", "InputID,TargetID,Distance",
        "OriginOID,DestinationOID,Total_Time", "OriginName,DestinationName,Total_TravelTime",
        "IN_FID,NEAR_FID,NEAR_DIST", "FROM_ID,TO_ID,DURATION_H"})
    expect_quietly(kOptimum, kAreas, kClinics, header + "\n" + kPairs);
  EXPECT_THAT(error(kAreas, kClinics, "OriginOID,DestinationOID,Total_Time,Total_Miles\n"),
              HasSubstr("both 'Total_Time' and 'Total_Miles'"));
  EXPECT_THAT(error(kAreas, kClinics, std::string("a,b,c\n") + kPairs),
              HasSubstr("no column 'origin'"));
}

TEST_F(CostLayouts, ABlankIsNoRouteButACutLineIsAnError) {
  for (const std::string blank : {"", "\"\"", "NA", "NULL", "<Null>", "inf"}) {
    expect_quietly(kWithoutBToP, kAreas, kClinics,
                   header_ + "A,P,5\nA,Q,22\nB,P," + blank + "\nB,Q,9\nC,P,30\nC,Q,6\n");
    expect_quietly(kWithoutBToP, kAreas, kClinics, ",P,Q\nA,5,22\nB," + blank + ",9\nC,30,6\n");
  }
  EXPECT_THAT(error(kAreas, kClinics, header_ + "A,P,5\nB,P"),
              HasSubstr("costs.csv:3: column 'cost': the value is missing"));
  EXPECT_THAT(error(kAreas, kClinics, ",P,Q\nA,5,22\nB,14"),
              HasSubstr("costs.csv:3: column 'Q': the value is missing"));
}

TEST_F(CostLayouts, MatricesAndListsWithNoHeader) {
  for (const char* costs :
       {kPairs, "P;A;5,0\nQ;A;22\nP;B;14\nQ;B;9\nP;C;30\nQ;C;6\n",
        "area,P,Q\nA,5,22\nB,14,9\nC,30,6\n", "\"Q\" \"P\"\n\"C\" 6 30\n\"A\" 22 5\n\"B\" 9 14\n",
        "Minutes by car\n\tA\tB\tC\nP\t5\t14\t30\nQ\t22\t9\t6\n"})
    expect_quietly(kOptimum, kAreas, kClinics, costs);
  const char *areas = "id,demand\n1,120\n2,80\n3,200\n", *clinics = "id,capacity\n1,250\n2,220\n";
  for (const char* costs : {"1,1,5\n1,2,22\n2,1,14\n2,2,9\n3,1,30\n3,2,6\n",
                            "id,1,2\n1,5,22\n2,14,9\n3,30,6\n", ",1,2,3\n1,5,14,30\n2,22,9,6\n"})
    expect_quietly(kOptimum, areas, clinics, costs);
  optimum(kAreas, kClinics, ",P\nA,5\nB,14\nC,30\n");
  EXPECT_THAT(warnings_, HasSubstr("columns for just 1 of the 2 sites"));
  optimum("id,demand\n1,1\n2,1\n", clinics, ",1,2\n1,5,22\n2,14,9\n");
  EXPECT_THAT(warnings_, HasSubstr("fit the matrix either way"));
}

TEST_F(CostLayouts, AMatrixWithNoIdsGoesByPosition) {
  for (const char* costs : {"5,22\n14,9\n30,6\n", "5 14 30\n22 9 6\n",
                            R"({"code": "Ok", "durations": [[5, 22], [14, 9], [30, 6.0]]})"}) {
    EXPECT_EQ(optimum(kAreas, kClinics, costs), kOptimum);
    EXPECT_THAT(warnings_, HasSubstr("joined to the row numbers"));
  }
  EXPECT_EQ(optimum(kAreas, kClinics, R"({"durations": [[5, 22], [null, 9], [30, 6]]})"),
            kWithoutBToP);
  EXPECT_THAT(error(kAreas, kClinics, "5,22\n14,9\n"), HasSubstr("no matrix of the 3 by 2 sites"));
  files_.demand_where = "id!=A";
  EXPECT_EQ(optimum(kAreas, kClinics, "5,22\n14,9\n30,6\n"), kOptimum - 120 * 5);
}

TEST_F(CostLayouts, SeveralFilesAndRepeats) {
  expect_quietly(kOptimum, kAreas, kClinics,
                 header_ + kPairs + "\xef\xbb\xbf\"origin\",dest,cost\nB,P,14.0\n");
  EXPECT_THAT(error(kAreas, kClinics, header_ + "A,P,5\ndest,origin,cost\nQ,A,22\n"),
              HasSubstr("costs.csv:3: the header comes again"));
  scratch_.write("part1.csv", "to,from,minutes\nP,B,14\nQ,B,9\nP,A,5\n");
  scratch_.write("part2.csv", ",P,Q\nC,30,6\n");
  files_.more_costs = {scratch_.path("part*.csv")};
  expect_quietly(kOptimum, kAreas, kClinics, header_ + "A,P,5\nA,Q,22\n");
  EXPECT_THAT(error(kAreas, kClinics, header_ + "A,P,6\n"),
              HasSubstr("part1.csv:4: the pair 'A', 'P' is repeated; it is first on line 2 of"));
}

TEST_F(CostLayouts, MoreSitesThanTheSiteTablesHave) {
  for (const std::string& costs :
       {header_ + "Z,P,1\n" + kPairs + "A,R,1\n",
        std::string(",P,R,Q\nZ,1,1,1\nA,5,1,22\nB,14,1,9\nC,30,1,6\n")}) {
    files_.skip_invalid = false;
    EXPECT_THAT(error(kAreas, kClinics, costs), HasSubstr("--skip-invalid passes over"));
    files_.skip_invalid = true;
    EXPECT_EQ(optimum(kAreas, kClinics, costs), kOptimum);
    EXPECT_THAT(warnings_, HasSubstr("is not an id in"));
  }
  EXPECT_THAT(error(kAreas, kClinics, header_ + "Y,P,1\nZ,P,1\n"),
              HasSubstr("no valid row is left"));
  EXPECT_THAT(error("demand\n1\n2\n", kClinics, header_ + "0,P,1\n1,P,1\n"),
              HasSubstr("numbered from 1"));
}

TEST_F(CostLayouts, ALargeTableIsReadInPiecesAsItIsWhole) {
  constexpr int kSites = 5000, kSuppliers = 100;
  std::string areas = "id,demand\n", clinics = "id,capacity\n", costs = "origin;dest;cost;note\n";
  for (int supplier = 0; supplier < kSuppliers; ++supplier)
    clinics += fmt::format("s{},1\n", supplier);
  for (int site = 0; site < kSites; ++site) {
    areas += fmt::format("area-{},1\n", site);
    // Only the last row shows that the dots part thousands.
    for (int supplier = 0; supplier < kSuppliers; ++supplier)
      costs += fmt::format("area-{};s{};{}.{:03};\n", site, supplier, 1 + site % 900, supplier);
  }
  costs += "area-0;s0;1.000,0;\n";
  std::string quoted = costs;
  quoted.insert(quoted.find('\n', 8'000'000), '"' + std::string(1 << 20, '\n') + '"');
  std::string plain = costs.substr(0, costs.size() - 4) + ";\n";
  plain.erase(std::remove(plain.begin(), plain.end(), '.'), plain.end());
  for (const std::string* text : {&plain, &costs, &quoted}) {
    const CostTable table = read(areas, clinics, *text).costs.value();
    ASSERT_EQ(table.arcs(), std::uint64_t{kSites} * kSuppliers);
    for (std::uint64_t arc = 0; arc < table.arcs(); ++arc) {
      const std::uint64_t site = arc / kSuppliers;
      ASSERT_EQ(table.costs()[arc],
                1000.0 * static_cast<double>(1 + site % 900) + table.suppliers()[arc]);
    }
  }
  EXPECT_THAT(error(areas, clinics, plain + "area-1;s1;-1;\n"),
              HasSubstr("costs.csv:500003: column 'cost'"));
}

TEST_F(CostLayouts, EveryWayToWriteANumberOrAnIdIsReadExactly) {
  std::mt19937 random(1);
  for (const char mark : {'.', ','}) {
    std::string areas = "id,demand\n", costs = "cost\torigin\tnote\tdest\n";
    std::vector<double> expected;
    for (int site = 0; site < 3000; ++site) {
      std::string number = std::to_string(random() % 10);
      for (auto digits = random() % 18; digits > 0; --digits)
        number += std::to_string(random() % 10);
      const std::size_t at = random() % (number.size() + 2);
      if (at <= number.size()) number.insert(at, ".");
      expected.push_back(std::stod(number));
      std::replace(number.begin(), number.end(), '.', mark);
      const std::string id = std::string(random() % 26, 'x') + std::to_string(site),
                        quote = site % 7 == 0    ? "\""
                                : site % 31 == 0 ? " "
                                                 : "";
      areas += id + ",1\n";
      costs += fmt::format("{0}\t{1}{2}{1}\t{3}\tQ{4}", number, quote, id,
                           site % 11 == 0 ? "\"a\tb\"" : "", site % 5 == 0 ? "\r\n" : "\n");
    }
    const CostTable table = read(areas, kClinics, costs).costs.value();
    EXPECT_EQ(std::vector<double>(table.costs(), table.costs() + table.arcs()), expected);
  }
}

TEST_F(CostLayouts, TheTextbookTableau) {
  const auto read_tableau = [&](const std::string& text) {
    return read_transport_problem(scratch_.write("tableau.csv", text));
  };
  for (const char* text :
       {",A,B,C,Supply\nP,5,14,30,250\nQ,22,9,6,220\nDemand,120,80,200,\n",
        "To\\From;P;Q;Demand\nA;5;22;120\nB;14,0;9;80\nC;30;6;200\nCapacity;250;220\n"})
    EXPECT_EQ(solve(read_tableau(text)).objective, kOptimum);
  EXPECT_EQ(
      solve(read_tableau(",A,B,C,Supply\nP,5,-,30,250\nQ,22,9,6,220\nDemand,120,80,200,400\n"))
          .objective,
      kWithoutBToP);
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {",A,Supply\nP,5,250\n", "a row 'Demand'"},
           {",A,Supply\nP,x,250\nDemand,1\n", "tableau.csv:2: column 'A': 'x' is not a number"},
           {",A,Supply\nP,5,250\nP,5,250\nDemand,1\n", "tableau.csv:3: the name 'P' is repeated"},
           {",A,Supply\nP,5,250\nTotal,5,250\nDemand,1\n", "'Total' is no site"}})
    EXPECT_THAT(error_of([&, &text = text] { read_tableau(text); }), HasSubstr(cause));
}

}  // namespace
}  // namespace bdd::test
