// Ids, places and warnings of site tables.
#include <fmt/format.h>

#include <cmath>

#include "tests/io/given_tables.hpp"

namespace bdd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class SiteJoins : public GivenTables {
 protected:
  static std::string pairs_of(const std::vector<std::string>& a,
                              const std::vector<std::string>& b = {"P", "Q"}) {
    return fmt::format(
        "origin,dest,cost\n{0},{3},5\n{0},{4},22\n{1},{3},14\n{1},{4},9\n{2},{3},30\n{2},{4},6\n",
        a[0], a[1], a[2], b[0], b[1]);
  }

  double on_the_sphere() {
    return optimum("id,lat,lon,demand\nA,33.5,-84.25,120\nB,34,-84,80\n", placed_clinics_);
  }

  const std::string pairs_ = pairs_of({"A", "B", "C"});
  const std::string placed_clinics_ = "id,lat,lon,capacity\nP,33.2,-84.1,150\nQ,33.6,-83.8,220\n";
  const std::string acs_ =
      "\"GEO_ID\",\"NAME\",\"B01003_001E\",\n\"Geography\",\"Geographic Area "
      "Name\",\"Estimate!!Total\",\n"
      "\"1400000US01001000100\",\"Tract 1\",\"120\",\n\"1400000US01001000200\",\"Tract "
      "2\",\"80\",\n";
};

TEST_F(SiteJoins, IdsCompareAsUsersMeanThem) {
  expect_quietly(kOptimum, "id,demand\n1,120\n2,80\n30,200\n", kClinics,
                 pairs_of({"1.0", "2.00", "30.0"}));
  expect_quietly(kOptimum, "id,demand\n1.0,120\n2.1,80\n2.0,200\n", kClinics,
                 pairs_of({"1", "2.10", "2"}));
  const std::string acs = acs_ + "1400000US01001000300,Tract 3,200\n";
  expect_quietly(kOptimum, acs, kClinics, pairs_of({"01001000100", "01001000200", "01001000300"}));
  EXPECT_EQ(optimum(acs, kClinics, pairs_of({"1001000100.0", "1001000200.0", "1001000300.0"})),
            kOptimum);
  EXPECT_THAT(warnings_, HasSubstr("restoring leading zeros"));
  EXPECT_THAT(error("id,demand\n1,1\n", kClinics, "origin,dest,cost\n10,P,1\n"),
              HasSubstr("'10' is not an id"));
  EXPECT_THAT(error("id,demand\n1.40E+10,1\n1.40E+10,1\n", kClinics, pairs_),
              HasSubstr("a spreadsheet seems to have rounded"));
}

TEST_F(SiteJoins, TheCostsShowWhichColumnHoldsTheIds) {
  expect_quietly(kOptimum, "floor,LSOA,demand\n1,C,200\n1,A,120\n2,B,80\n",
                 "site,capacity\nP,250\nQ,220\n", pairs_);
  const std::string numbered = pairs_of({"1", "2", "3"});
  expect_quietly(kOptimum, "OBJECTID,demand\n1,120\n2,80\n3,200\n", kClinics, numbered);
  EXPECT_EQ(optimum("OBJECTID,demand\n3,200\n1,120\n2,80\n", kClinics, numbered), kOptimum);
  EXPECT_THAT(warnings_, HasSubstr("joined to the column 'OBJECTID'"));
  EXPECT_EQ(optimum("rank,demand\n2,120\n3,80\n1,200\n", kClinics, numbered), kOptimum);
  EXPECT_THAT(warnings_, HasSubstr("joined to its row numbers"));
  EXPECT_THAT(error("FID,OID,demand\n3,1,200\n1,2,120\n2,3,80\n", kClinics, numbered),
              HasSubstr("both 'FID' and 'OID' could be the id"));
  for (const char* name : {"facility_id", "clinic_code"}) {
    optimum(
        kAreas,
        fmt::format(
            R"({{"features": [{{"id": 1, "properties": {{"{0}": 2, "beds": 220}}}}, {{"id": 2, "properties": {{"{0}": 1, "beds": 250}}}}]}})",
            name),
        pairs_of({"A", "B", "C"}, {"1", "2"}));
    EXPECT_THAT(read_tables(files_).supply.ids, ElementsAre("2", "1"));
  }
}

TEST_F(SiteJoins, FiltersCompareLikeIdsAndSayWhatMatchesNothing) {
  const std::string areas =
      "id,demand,county,open\nA,120,121,1.0\nB,80,89,1\nC,200,089.0,1\nD,7,890,1\nE,7,89,0\n";
  files_.demand_where = "county=121|089,open=1";
  expect_quietly(kOptimum, areas, kClinics, pairs_);
  files_.demand_where = "county=121|089|O67,open!=0";
  EXPECT_EQ(optimum(areas, kClinics, pairs_), kOptimum);
  EXPECT_THAT(warnings_, HasSubstr("no row has 'O67' in the column 'county'"));
  files_.demand_where = "county=5";
  EXPECT_THAT(error(areas, kClinics, pairs_),
              HasSubstr("no row is left of the table by --demand-where"));
}

TEST_F(SiteJoins, OnePersonARow) {
  EXPECT_THAT(error("pupil\nA\n", kClinics, pairs_), HasSubstr("--demand-each N"));
  files_.demand_each = 2;
  for (const char* people : {"id\nA\nB\nC\n", "pupil;age\nA;7\nB;7\nC;9\n"})
    expect_quietly(2 * (5 + 9 + 6), people, kClinics, pairs_);
}

TEST_F(SiteJoins, PlacesInOtherForms) {
  const double expected = on_the_sphere();
  for (
      const char* areas :
      {"GEOID20,POP20,INTPTLAT20,INTPTLON20\n1,120,+33.5000000,-084.2500000\n2,80,+34.0000000,-084."
       "0000000\n",
       "demand,geometry\n120,POINT (-84.25 33.5)\n80,point z(-84 34 9)\n",
       "demand,WKT\n120,SRID=4326;MULTIPOINT((-84.25 33.5))\n80,\"POLYGON ((-85 33, -83 33, -83 "
       "35, -85 35, -85 33))\"\n",
       R"({"features": [{"properties": {"pop": 120}, "geometry": {"type": "MultiPolygon", "coordinates": [[[[-84.5, 33], [-84, 33], [-84, 34], [-84.5, 34]]]]}},
                         {"properties": {"pop": 80}, "geometry": {"type": "Point", "coordinates": [-84, 34]}}]})"})
    expect_quietly(expected, areas, placed_clinics_);
  EXPECT_EQ(read_tables(files_).demand.outlines.at(0).size(), 1U);
  EXPECT_THAT(error("demand,geometry\n1,POINT (1 2)\n1,POINT (1 2\n", placed_clinics_),
              HasSubstr("demand.csv:3: "));
  expect_quietly(kOptimum, "id,demand,geometry\nA,120,POINT (1 2)\nB,80,\nC,200,\n", kClinics,
                 pairs_);
}

TEST_F(SiteJoins, PlacesFromASecondFile) {
  const double expected = on_the_sphere();
  for (const char* places :
       {"USPS\tGEOID\tINTPTLAT\tINTPTLONG  "
        "\nAL\t01001000200\t34\t-84\nAL\t01001000900\t\t\nAL\t01001000100\t33.5\t-84.25\n",
        "STATEFP,COUNTYFP,TRACTCE,POPULATION,LATITUDE,LONGITUDE\n01,001,000100,1,33.5,-84.25\n01,"
        "001,000200,1,34,-84\n",
        "id,tract,lat,lon\n1,01001000200,34,-84\n2,01001000100,33.5,-84.25\n"}) {
    files_.demand_places = scratch_.write("places.txt", places);
    expect_quietly(expected, acs_, placed_clinics_);
  }
  const std::string more = acs_ + "1400000US01001000300,Tract 3,200\n";
  EXPECT_THAT(error(more, placed_clinics_), HasSubstr("'1400000US01001000300' has no place in"));
  EXPECT_THAT(error("demand\n5\n6\n", placed_clinics_), HasSubstr("no column of ids in common"));
  files_.skip_invalid = true;
  EXPECT_EQ(optimum(more, placed_clinics_), expected);
  EXPECT_THAT(warnings_, HasSubstr("1 row is left out"));
}

TEST_F(SiteJoins, PlacesThatLookWrong) {
  const char *areas = "X,Y,demand\n-84.25,33.5,120\n",
             *clinics = "X,Y,capacity\n-84.25,33.75,150\n";
  EXPECT_EQ(optimum(areas, clinics), 30);
  EXPECT_THAT(warnings_, HasSubstr("x,y look like degrees"));
  expect_quietly(std::hypot(0.3, 0.4), "x,y,demand\n0.1,0.2,1\n", "x,y,capacity\n0.4,0.6,1\n");
  optimum("lat,lon,demand\n33.5,84.25,1\n", placed_clinics_);
  EXPECT_THAT(warnings_, HasSubstr("opposite signs"));
  files_.skip_invalid = true;
  EXPECT_THAT(error("lat,lon,demand\n6672126,385700,1\n", placed_clinics_),
              HasSubstr("look projected, and --demand-columns x=lon,y=lat"));
  files_.demand_crs = "EPSG:3067";
  EXPECT_THAT(error("lat,lon,demand\n33,-84,1\n", placed_clinics_),
              HasSubstr("for --demand-crs to hold"));
  files_.demand_crs = "";
  files_.demand_columns = files_.supply_columns = "x=X,y=Y";
  expect_quietly(30, areas, clinics);
}

TEST_F(SiteJoins, TotalsRows) {
  for (const char* areas :
       {"id,demand\nA,120\nB,80\nC,200\nGrand Total,400\n",
        "id,name,demand\nX,All areas,400\nA,,120\nB,,80\nC,,200\n",
        "id,demand\nA,120\nB,80\nBibb total,200\nC,200\nCobb total,200\nTOTAL:,400\n"}) {
    EXPECT_EQ(optimum(areas, kClinics, pairs_), kOptimum);
    EXPECT_THAT(warnings_, HasSubstr("is the total of other rows, and is left out"));
  }
  EXPECT_THAT(read(std::string(kAreas) + "Total,7\n", kClinics, pairs_).warnings,
              ElementsAre(HasSubstr("demand.csv:5: 'Total' is taken as a site")));
  EXPECT_THAT(read(std::string(kAreas) + "D,1\nE,2\nGeorgia,403\n", kClinics, pairs_).warnings,
              ElementsAre(HasSubstr("'Georgia' is taken as a site, but has the total")));
  EXPECT_THAT(read("id,lat,lon,demand\nA,33,-84,5\nGrand Total,,,5\n", placed_clinics_).warnings,
              ElementsAre(HasSubstr("demand.csv:3: 'Grand Total' looks like a total")));
  expect_quietly(kOptimum, kAreas, "id,name,capacity\nP,Total Health Care,250\nQ,All Saints,220\n",
                 pairs_);
}

TEST_F(SiteJoins, DotsThatMayPartThousands) {
  options_.serve_max = true;
  optimum("id\tdemand\nA\t1.200\nB\t800\nC\t2.000\n", kClinics, pairs_);
  EXPECT_THAT(warnings_,
              HasSubstr("demand.csv:2: column 'demand': '1.200' is read with a decimal point"));
  expect_quietly(120 * 1.234 + 80 * 2.5, "id,demand\nA,120\nB,80\n", kClinics,
                 "origin,dest,cost\nA,P,1.234\nB,Q,2.500\n");
}

TEST_F(SiteJoins, TheSolveSaysWhatIsOutOfReachOrForbidden) {
  const std::string without_b = "origin,dest,cost\nA,P,5\nA,Q,22\nC,P,30\nC,Q,6\n";
  for (const bool serve_max : {false, true}) {
    options_.serve_max = serve_max;
    optimum(kAreas, kClinics, without_b);
    EXPECT_EQ(warnings_,
              "1 of 3 demand sites, with a demand of 80, has no supplier in reach: 'B'\n");
  }
  for (const char* cost : {"999", "9999", "1000000"}) {
    optimum(kAreas, kClinics, without_b + fmt::format("B,P,{0}\nB,Q,{0}\n", cost));
    EXPECT_THAT(warnings_, HasSubstr(fmt::format(
                               "the cost {} stands on 2 arcs and carries a flow of 80", cost)));
  }
  expect_quietly(kWithoutBToP, kAreas, kClinics, without_b + "B,P,9999\nB,Q,9\n");
  expect_quietly(5 * 10, kAreas, "id,capacity\nP,10\nQ,0\n", pairs_);
}

}  // namespace
}  // namespace bdd::test
