#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const std::string kDemand = "id,lat,lon,demand\n007,33.5,-84.25,1200.5\nCaf\u00e9,34,-84,30\n";

class Tables : public testing::Test {
 protected:
  Tables() {
    files_.supply = scratch_.write("supply.csv", "id,lat,lon,capacity\ns,33,-84,9\nt,34,-85,9\n");
    files_.radius = 100;
    files_.format.on_warning = [this](const std::string& text) { warnings_ += text; };
    files_.format.on_note = [this](const std::string& text) { notes_ += text; };
  }

  TransportProblem read(const std::string& demand, const std::string& costs = "") {
    files_.demand = scratch_.write("demand.csv", demand);
    if (!costs.empty()) files_.costs = scratch_.write("costs.csv", costs);
    return read_tables(files_);
  }

  std::string error(const std::string& demand, const std::string& costs = "") {
    return error_of([&] { read(demand, costs); });
  }

  void expect_as_clean(const std::string& demand) {
    SCOPED_TRACE(demand);
    const Sites sites = read(demand).demand;
    EXPECT_THAT(sites.ids, ElementsAre("007", "Caf\u00e9"));
    EXPECT_THAT(sites.amounts, ElementsAre(1200.5, 30));
    EXPECT_EQ(sites.places.at(0).x, -84.25);
    EXPECT_EQ(sites.places.at(0).y, 33.5);
  }

  Scratch scratch_;
  TableFiles files_;
  std::string warnings_, notes_;
};

TEST_F(Tables, ReadAsPeopleSaveThem) {
  for (const std::string& form : std::vector<std::string>{
           kDemand, "\xef\xbb\xbf" + kDemand, gzipped(kDemand),
           "id,lat,lon,demand\r\n007,33.5,-84.25,1200.5\r\nCaf\u00e9,34,-84,30",
           "id,lat,lon,demand\r007,33.5,-84.25,1200.5\rCaf\u00e9,34,-84,30\r",
           "id;lat;lon;demand\n007;33,5;-84,25;1.200,5\nCaf\u00e9;34;-84;30\n",
           "sep=;\nid;lat;lon;demand\n007;33.5;-84.25;1'200.5\nCaf\u00e9;34;-84;30\n",
           "id\tlat\tlon\tdemand\n007\t+33.5\t\u221284.25\t1 200.5\nCaf\u00e9\t34\t-84\t3e1\n",
           "\"id\",\"lat\",\"lon\",\"demand\"\n\"007\",33.5,-84.25,\"1,200.5\"\nCaf\u00e9,34,-84,"
           "30\n",
           " ID , Lat , LON , Demand \n 007 , 33.5 ,-84.25, 1200.5\u00a0\nCaf\u00e9,34,-84,30\n",
           "Children, by "
           "tract\n\nid,lat,lon,demand\n,,,\n007,33.5,-84.25,1200.5\n\nCaf\u00e9,34,-84,30,\n",
           "note,demand,lon,lat,id\n\"a "
           "\"\"b\"\",\nc\",1200.5,-84.25,33.5,007\n,30,-84,34,Caf\u00e9\n"}) {
    expect_as_clean(form);
  }
  EXPECT_EQ(warnings_, "");
}

TEST_F(Tables, ReadOtherEncodings) {
  const std::string latin = "id,lat,lon,demand\n007,33.5,-84.25,1200.5\nCaf\xe9,34,-84,30\n";
  std::string little, big;
  for (const char c : latin) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& form : {"\xff\xfe" + little, "\xfe\xff" + big, little, big}) {
    expect_as_clean(form);
  }
  EXPECT_EQ(warnings_, "");
  expect_as_clean(latin);
  EXPECT_THAT(warnings_, HasSubstr("demand.csv:3: not UTF-8, so read as Windows-1252"));
  files_.format.encoding = "CP850";
  expect_as_clean("id,lat,lon,demand\n007,33.5,-84.25,1200.5\nCaf\x82,34,-84,30\n");
}

TEST_F(Tables, AskWhereANumberCanBeReadTwoWays) {
  const std::string table = "id;lat;lon;demand\na;33;-84;1.200\n";
  EXPECT_THAT(error(table), HasSubstr("demand.csv:2: column 'demand': '1.200' may hold"));
  EXPECT_THAT(error("id,lat,lon,demand\na,33,-84,\"1,200\"\n"), HasSubstr("--decimal"));
  EXPECT_THAT(read(table + "b;33,5;-84;1\n").demand.amounts, ElementsAre(1200, 1));
  EXPECT_THAT(error(table + "b;33.5;-84;2.500\n"), HasSubstr("'1.200' may hold"));
  files_.format.decimal = "point";
  EXPECT_THAT(read(table).demand.amounts, ElementsAre(1.2));
}

TEST_F(Tables, WarnOfATableWithNoRows) {
  EXPECT_EQ(read("id,lat,lon,demand\n").demand.size(), 0U);
  EXPECT_THAT(warnings_, HasSubstr("demand.csv: the table has no rows"));
}

TEST_F(Tables, TakeOtherHeaders) {
  const std::string table = "key,lat,lon,KIDS,area\n007,33.5,-84.25,5,Bibb\n";
  EXPECT_THAT(error(table), HasSubstr("demand.csv:1: no column 'demand' in the header"));
  files_.demand_columns = "id=key,demand=kids,region=area";
  EXPECT_THAT(read(table).demand.regions, ElementsAre("Bibb"));
  files_.demand_columns = "size=POP";
  EXPECT_THAT(error(table), HasSubstr("--demand-columns: 'size=POP' must be ROLE=HEADER"));
}

TEST_F(Tables, KnowUsualHeadersAndSayWhichTheyTook) {
  expect_as_clean(
      "Population, "
      "2020\nGEOID,Total_Pop,LATITUDE,lng\n007,1200.5,33.5,-84.25\nCaf\u00e9,30,34,-84\n");
  EXPECT_THAT(notes_, HasSubstr("2 sites, with id=GEOID,demand=Total_Pop,lat=LATITUDE,lon=lng"));
  EXPECT_THAT(error("lat,lon,POP2010,POP2020\n"),
              HasSubstr("both 'POP2010' and 'POP2020' could be the demand; say which with "
                        "--demand-columns demand=HEADER"));
  EXPECT_THAT(read("name,lat,lon,pop\na,1,1,1\na,2,2,2\n").demand.ids, ElementsAre("1", "2"));
  EXPECT_THAT(notes_, HasSubstr("row numbers as ids"));
}

TEST_F(Tables, BuildCensusIdsEvenWithoutTheirZeros) {
  const Sites sites = read(
                          "STATEFP,COUNTYFP,TRACTCE,BLKGRPCE,POPULATION,LATITUDE,LONGITUDE\n06,001,"
                          "400100,1,5,+37.8,-122.2\n6,1,100,2,5,37.8,-122.2\n")
                          .demand;
  EXPECT_THAT(sites.ids, ElementsAre("060014001001", "060010001002"));
  EXPECT_THAT(sites.regions, ElementsAre("06001", "06001"));
}

TEST_F(Tables, ReadGeoJsonPoints) {
  const auto collection = [](const std::string& second, const std::string& crs = "") {
    return "{" + crs + R"("type": "FeatureCollection", "features": [
      {"properties": {"geoid": "007", "pop": 1200.5, "lat": 0, "more": [1]}, "geometry": {"type": "Point", "coordinates": [-84.25, 33.5]}},)" +
           second + "]}";
  };
  const std::string cafe =
      R"({"properties": {"pop": 30, "geoid": "Caf\u00e9"}, "geometry": {"type": "Point", "coordinates": [-84, 34, 9]}})";
  expect_as_clean(collection(cafe));
  EXPECT_THAT(error(collection(cafe, R"("crs": {"properties": {"name": "ours"}},)")),
              HasSubstr("'ours' cannot be looked up"));
  EXPECT_THAT(error(collection(R"({"geometry": null})")),
              HasSubstr("feature 2: the geometry is missing"));
  EXPECT_THAT(
      error(collection(R"({"geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}})")),
      HasSubstr("feature 2: the geometry is a LINESTRING"));
  EXPECT_THAT(error(collection("{")), HasSubstr("line "));
}

TEST_F(Tables, ScaleFilterAndMeasureInKilometres) {
  const std::string table =
      "id,lat,lon,demand,kind\na,33,-85,10,Open\nb,33,-84,-1,shut\nc,33,-84,2,new\n";
  files_.demand_where = "KIND=open|NEW,demand>=3";
  files_.demand_scale = 0.5;
  files_.capacity = 4;
  files_.capacity_scale = 2;
  const TransportProblem in_miles = read(table);
  EXPECT_THAT(in_miles.demand.amounts, ElementsAre(5));
  EXPECT_THAT(in_miles.supply.amounts, ElementsAre(8, 8));
  files_.units = "km";
  for (const char* name : {"km.bin", "km"}) {
    write_problem(read(table), scratch_.path(name));
    EXPECT_NEAR(solve(read_transport_problem(scratch_.path(name))).objective.value(),
                1.609344 * solve(in_miles).objective.value(), 1e-9);
  }
  files_.demand_where = "kind!=shut";
  EXPECT_THAT(read(table, "origin,dest,cost\nb,s,1\nc,s,2\n").demand.ids, ElementsAre("a", "c"));
  files_.demand_where = "kind";
  EXPECT_THAT(error(table), HasSubstr("--demand-where: 'kind' must be like"));
  files_.demand_where = "state=GA";
  EXPECT_THAT(error(table), HasSubstr("no column 'state'"));
}

TEST_F(Tables, CountInvalidRowsOrSkipThem) {
  const std::string table = kDemand + "x,33,-84,-999\ny,33,-84,-999\n";
  EXPECT_THAT(error(table), HasSubstr("demand.csv:4: column 'demand': '-999' is negative; 2 rows "
                                      "are invalid in all, and --skip-invalid"));
  files_.skip_invalid = true;
  expect_as_clean(table);
  EXPECT_THAT(warnings_, HasSubstr("2 rows are left out"));
  EXPECT_THAT(error("id;lat;lon;demand\na;33;-84;1.200\n"), HasSubstr("--decimal"));
}

TEST_F(Tables, WarnOfSwappedPlacesAndLostZeros) {
  read("lon,lat,demand\n33,-84,1\n");
  EXPECT_THAT(warnings_, HasSubstr("demand.csv: latitude and longitude look swapped"));
  EXPECT_THAT(error("lon,lat,demand\n37,-122,1\n"),
              HasSubstr("--demand-columns lat=lon,lon=lat swaps them"));
  EXPECT_EQ(describe(read(kDemand, "origin,dest,cost\n7,s,1\n")).arcs, 1U);
  EXPECT_THAT(warnings_, HasSubstr("only after restoring leading zeros: '7' is taken as '007'"));
  EXPECT_THAT(error(kDemand + "07,1,1,1\n", "origin,dest,cost\n7,s,1\n"),
              HasSubstr("'7' is not an id"));
  EXPECT_THAT(error(kDemand, "from,to,minutes\ns,007,1\n"),
              HasSubstr("--cost-columns origin=to,dest=from"));
}

TEST(PublishedTables, WorkWithFlagsAlone) {
  REQUIRE_SHARED();
  TableFiles roads;
  roads.demand = shared_path("data/san-francisco/SF_demand_205_centroid_uniform_weight.csv");
  roads.supply = shared_path("data/san-francisco/SF_store_site_16_longlat.csv");
  roads.costs = shared_path(
      "data/san-francisco/SF_network_distance_candidateStore_16_censusTract_205_new.csv");
  roads.demand_columns = roads.supply_columns = "id=NAME";
  roads.cost_columns = "origin=DestinationName,dest=name";
  roads.capacity = 70'000;
  const TransportProblem stores = read_tables(roads);
  EXPECT_EQ(describe(stores).arcs, 205U * 16);
  expect_agreement({stores, 1, 1e9}, {});

  TableFiles centres;
  centres.demand = shared_path("data/census/CenPop2020_Mean_TR13.txt");
  centres.supply = shared_path("data/facilities/fqhc_GA.csv");
  centres.radius = 30;
  EXPECT_THAT(error_of([&] { read_tables(centres); }), HasSubstr("--capacity N"));
  centres.capacity = 30'000;
  EXPECT_EQ(read_tables(centres).supply.size(), 319U);

  centres.demand = centres.supply = shared_path("data/chicago/chicago_metro_pop.geojson");
  const TransportProblem chicago = read_tables(centres);
  EXPECT_EQ(chicago.geometry, Geometry::planar);
  EXPECT_EQ(chicago.demand.ids.at(0), "17031010100");
}

TEST_F(Tables, NameTheLineAndCauseOfABadRow) {
  for (const auto& [row, cause] : std::vector<std::pair<std::string, std::string>>{
           {"x,200,-84,1", "column 'lat': '200' is outside -90 to 90"},
           {"x,33,-400,1", "column 'lon': '-400' is outside"},
           {"x,33,-84,NaN", "column 'demand': 'NaN' is not a number"},
           {"x,33,-84,inf", "column 'demand': 'inf' is not finite"},
           {"x,33,-84,1e999", "column 'demand': '1e999' is not"},
           {"x,33,-84,-999", "column 'demand': '-999' is negative"},
           {"x,33,-84,12abc", "column 'demand': '12abc' is not a number"},
           {"x,33,-84,\"1,5\"", "column 'demand': '1,5' is not a number with a decimal point"},
           {"x,33,-84", "column 'demand': the value is missing"},
           {"x,33,-84,1,200", "the row has 5 fields, and the header 4"},
           {",33,-84,1", "column 'id': the id is missing"},
           {"007,33,-84,1", "column 'id': the id '007' is repeated; it is first on line 2"},
           {"\"x,33,-84,1", "a quote is opened and never closed"},
           {std::string("x\0y", 3), "a zero byte"}}) {
    EXPECT_THAT(error(kDemand + row + "\n"), HasSubstr("demand.csv:4: " + cause));
  }
}

TEST_F(Tables, NameWhatIsWrongWithAWholeFile) {
  EXPECT_THAT(error(""), HasSubstr("demand.csv: the file is empty"));
  EXPECT_THAT(error("id,demand\na,1\n"), HasSubstr("neither 'lat' and 'lon' nor 'x' and 'y'"));
  EXPECT_THAT(error("id,x,y,demand\na,1,1,1\n"), HasSubstr("one has lat,lon and the other x,y"));
  EXPECT_THAT(error("id,lat,lon,demand,Demand\n"), HasSubstr("two columns are named 'demand'"));
  EXPECT_THAT(error("PK\3\4rest"), HasSubstr("save the table as CSV"));
  EXPECT_THAT(error("PAR1\x15\xff\x81 PAR1"), HasSubstr("demand.csv: this is a Parquet file"));
  EXPECT_THAT(error("\x81\x8d" + std::string(4, '\0')), HasSubstr("this is not a text file"));
  EXPECT_THAT(error(gzipped(kDemand).substr(0, 30)), HasSubstr("gzip data is truncated"));
  files_.supply = scratch_.path("absent.csv");
  EXPECT_THAT(error(kDemand), HasSubstr("absent.csv: cannot read: No such file"));
}

TEST_F(Tables, TakeACostTableWithoutPlaces) {
  files_.radius = 5;
  const TransportProblem problem = read(
      "id,demand\na,1\nb,2\n", "origin,dest,cost\nb,t,0.1234567890123456\na,s,inf\na,t,5\nb,s,7\n");
  EXPECT_EQ(describe(problem).arcs, 2U);
  EXPECT_DOUBLE_EQ(solve(problem).objective.value(), 5 + 2 * 0.1234567890123456);
}

TEST_F(Tables, NameTheLineAndCauseOfABadCost) {
  for (const auto& [row, cause] : std::vector<std::pair<std::string, std::string>>{
           {"8,s,1", "column 'origin': '8' is not an id in"},
           {"007,u,1", "column 'dest': 'u' is not an id in"},
           {"007,t,nan", "column 'cost': 'nan' is not a number"},
           {"007,t,-1", "column 'cost': '-1' is negative"},
           {"007,s,2", "the pair '007', 's' is repeated; it is first on line 2"}}) {
    EXPECT_THAT(error(kDemand, "origin,dest,cost\n007,s,1\n" + row),
                HasSubstr("costs.csv:3: " + cause));
  }
}

}  // namespace
}  // namespace bdd::test
