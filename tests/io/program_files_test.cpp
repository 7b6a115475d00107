#include <bzlib.h>

#include "tests/support/problems.hpp"
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Faults = std::vector<std::pair<std::string, std::string>>;

std::string mps(const std::string& rest, const std::string& head = "") {
  return "NAME a b\n" + head +
         "ROWS\n N cost\n G g\n L l\n E e\n N spare\nCOLUMNS\n x cost 1 g 2\n x spare 9\n y l 1D3 "
         "e -1\n" +
         rest + "ENDATA\n";
}

TEST(Mps, ReadsRangesAndTheConstant) {
  const LinearProgram p =
      program_from(mps("RHS\n B g 1 l 2\n e 3 cost 7\nRANGES\n R g -4 l 4\n R e -2\n"), "a.mps");
  EXPECT_THAT(p.row_names, ElementsAre("g", "l", "e"));
  EXPECT_THAT(p.row_lower, ElementsAre(1, -2, 1));
  EXPECT_THAT(p.row_upper, ElementsAre(5, 2, 3));
  EXPECT_THAT(p.matrix.values, ElementsAre(2, 1000, -1));
  EXPECT_EQ(p.constant, -7);
  EXPECT_EQ(program_from(mps("RANGES\n e 2\n"), "a.mps").row_upper[2], 2);
}

TEST(Mps, ReadsEverySpellingOfTheSense) {
  for (const char* head : {"OBJSENSE MAX\n", "OBJSENSE\n    MAXIMIZE\n", "objsense\nmax\n",
                           "OBJSENSE\r\n Maximize\r\n"}) {
    EXPECT_TRUE(program_from(mps("", head), "a.MPS").maximize) << head;
  }
  EXPECT_FALSE(program_from(gzipped(mps("", "OBJSENSE\n MIN\n")), "a.mps.gz").maximize);
}

TEST(Mps, ReadsBzip2InPiecesAndNamesItsFaults) {
  const auto packed = [](std::string text) {
    std::string bytes(1000, 0);
    unsigned size = bytes.size();
    BZ2_bzBuffToBuffCompress(bytes.data(), &size, text.data(), text.size(), 9, 0, 0);
    return bytes.substr(0, size);
  };
  std::string bytes = packed(mps("").substr(0, 30)) + packed(mps("").substr(30));
  EXPECT_THAT(program_from(bytes, "a.mps.bz2").matrix.values, ElementsAre(2, 1000, -1));
  EXPECT_THAT(error_of([&] { program_from(bytes.substr(0, 40), "a.mps.bz2"); }),
              HasSubstr("bzip2 data is truncated"));
  bytes[11] ^= 1;
  EXPECT_THAT(error_of([&] { program_from(bytes, "a.mps.bz2"); }),
              HasSubstr("bzip2 data is corrupt"));
}

TEST(Mps, ReadsEachKindOfBound) {
  const auto bounds = [](const std::string& lines, const char* warning = "") {
    std::string warnings;
    const LinearProgram p = program_from(mps(lines), "a.mps", &warnings);
    EXPECT_THAT(warnings, HasSubstr(warning));
    return std::pair(p.lower.back(), p.upper.back());
  };
  using Range = std::pair<double, double>;
  EXPECT_EQ(bounds("BOUNDS\n UP B y -2\n", "taken as -infinity"), Range(-kFree, -2));
  EXPECT_EQ(bounds("BOUNDS\n UP y -2\n LO y -5\n"), Range(-5, -2));
  EXPECT_EQ(bounds("BOUNDS\n UP B y 3\n MI B y\n"), Range(-kFree, 3));
  EXPECT_EQ(bounds("BOUNDS\n FR y\n"), Range(-kFree, kFree));
  EXPECT_EQ(bounds("BOUNDS\n FX B y 2\n"), Range(2, 2));
  EXPECT_EQ(bounds("BOUNDS\n BV y 1\n", "1 integer variables are relaxed"), Range(0, 1));
  EXPECT_EQ(bounds(" m 'MARKER' 'INTORG'\n z g 1\n m 'MARKER' 'INTEND'\n", "relaxed"), Range(0, 1));
  EXPECT_EQ(bounds(" m 'MARKER' 'INTORG'\n z g 1\nBOUNDS\n PL B z\n"), Range(0, kFree));
  EXPECT_THAT(program_from(mps("QUADOBJ\n y y 3\n"), "a.mps").quadratic, ElementsAre(0, 3));
}

TEST(Mps, FallsBackToFixedColumnsForNamesWithSpaces) {
  const LinearProgram p = program_from(
      "NAME\nROWS\n N  COST\n G  MY ROW\nCOLUMNS\n    X 1       COST      2.             MY ROW    "
      "4.\n"
      "RHS\n              MY ROW    8.\nENDATA\n",
      "a.mps");
  EXPECT_THAT(p.variable_names, ElementsAre("X 1"));
  expect_optimum(p, 4);
  const Scratch scratch;
  write_problem(p, scratch.path("b.mps"));
  EXPECT_THAT(read_linear_program(scratch.path("b.mps")).row_names, ElementsAre("MY_ROW"));
}

TEST(Mps, NamesTheLineAndTheCause) {
  for (const auto& [lines, cause] :
       Faults{{" z h 1\n", "a.mps:12: the row 'h' is unknown"},
              {" x g 1\n", "a.mps:12: the entry of 'x' in the row 'g' is repeated"},
              {" z g nan\n", ":12: 'nan' is not a number"},
              {" z g 1.5x\n", "'1.5x' is not a number"},
              {"QUADOBJ\n w w 1\n", ":13: the column 'w' is unknown"},
              {"BOUNDS\n SC B y 1\n", "semi-continuous"},
              {"SOS\n", "SOS is not supported"},
              {"INDICATORS\n", "INDICATORS is not supported"},
              {"QCMATRIX g\n", "QCMATRIX is not supported"},
              {"QUADOBJ\n x y 1\n", "off-diagonal"}}) {
    EXPECT_THAT(error_of([text = mps(lines)] { program_from(text, "a.mps"); }), HasSubstr(cause));
  }
  EXPECT_THAT(error_of([] { program_from("ROWS\n N c\n", "a.mps"); }),
              HasSubstr("a.mps:2: the file ends without ENDATA"));
}

TEST(CplexLp, ReadsTheUsualForms) {
  std::string warnings;
  const LinearProgram p = program_from(
      "\\* two\nlines *\\\nMAXIMIZE\n obj: 2x + 3 y[1,2]\n - bin + 4 \\ note\nSubject To\n c1: x + "
      "x - 1e1 bin =< 5\n"
      " -2 <= x - y[1,2] <= 8\n c3: 1 + bin\n >= -3\n 4 >= x\nBounds\n -inf <= x <= 7\n bin free\n "
      "1 <= y[1,2]\n"
      "Binary\n z\nGenerals x\nsemi\nEnd\n",
      "a.lp", &warnings);
  EXPECT_THAT(p.variable_names, ElementsAre("x", "y[1,2]", "bin", "z"));
  EXPECT_THAT(p.row_names, ElementsAre("c1", "R2", "c3", "R4"));
  EXPECT_THAT(p.cost, ElementsAre(2, 3, -1, 0));
  EXPECT_EQ(p.constant, 4);
  EXPECT_THAT(p.matrix.values, ElementsAre(2, 1, 1, -1, -10, 1));
  EXPECT_THAT(p.row_lower, ElementsAre(-kFree, -2, -4, -kFree));
  EXPECT_THAT(p.row_upper, ElementsAre(5, 8, kFree, 4));
  EXPECT_THAT(p.lower, ElementsAre(-kFree, 1, -kFree, 0));
  EXPECT_THAT(p.upper, ElementsAre(7, kFree, kFree, 1));
  EXPECT_THAT(warnings, HasSubstr("2 integer variables"));
}

TEST(CplexLp, NamesTheLineAndTheCause) {
  for (const auto& [lines, cause] :
       Faults{{" c: x y >= 1\nend", "a.lp:3: expected a sign or a relation, but found 'y'"},
              {" c: x >= y\nend", "a.lp:3: expected a number"},
              {" c: x >= 1 + y\nend", "a.lp:3: expected the end of the row"},
              {" c: 1,5 x >= 1\nend", "'1,5' is not a number"},
              {" c: x >= 1\n c: x <= 2\nend", "a.lp:4: the row 'c' is repeated"},
              {" c: [ x ^ 2 ] <= 1\nend", "quadratic rows"},
              {" c: b = 1 -> x >= 1\nend", "indicator"},
              {"sos\n s: S1:: x:1\nend", "'sos' is not supported"},
              {" c: x >= 1\n", "ends without End"}}) {
    EXPECT_THAT(error_of([text = "min x\nst\n" + lines] { program_from(text); }), HasSubstr(cause));
  }
}

TEST(Dimacs, NamesTheLineAndTheCause) {
  for (const auto& [text, cause] :
       Faults{{"n 1 2\n", "a.min:1: expected 'p min"},
              {"p min 2 1\na 1 3 0 1 1\n", "a.min:2: '3' must be a whole number from 1 to 2"},
              {"p min 2 2\na 1 2 0 1 1\n", "has 1 arcs, but its 'p' line says 2"},
              {"p min 2 1099511627776\n", "must be a whole number"},
              {"p min 1000000000 1\n", "must be a whole number"},
              {"p min 2 0\nn 1 1\nn 1 2\n", "the node 1 is repeated"}}) {
    EXPECT_THAT(error_of([text = text] { program_from(text, "a.min"); }), HasSubstr(cause));
  }
  std::string warnings;
  expect_optimum(
      program_from("p min 2 2\nn 1 5\nn 2 -3\na 1 2 0 9 4\na 1 2 0 -1 2\n", "a.min", &warnings), 6);
  EXPECT_THAT(warnings, HasSubstr("supply exceeds demand by 2"));
}

TEST(ProgramFiles, ComeBackAsWrittenWithTheirResults) {
  const Scratch scratch;
  for (std::uint64_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
    LinearProgram p = draw_program(seed);
    if (seed % 3 == 0) p.quadratic.assign(p.cost.size(), p.maximize ? -0.5 : 0.5);
    const std::string path = scratch.path(seed % 2 == 0 ? "a.mps" : "a.bin");
    write_problem(p, path);
    const LinearProgram q = read_linear_program(path);
    EXPECT_TRUE(std::tie(p.cost, p.lower, p.upper, p.row_lower, p.row_upper, p.constant, p.maximize,
                         p.quadratic) == std::tie(q.cost, q.lower, q.upper, q.row_lower,
                                                  q.row_upper, q.constant, q.maximize, q.quadratic))
        << seed;
    write_result(p, solve(p), scratch.path("out"));
    const auto [result, faults] = read_result(q, scratch.path("out"));
    EXPECT_THAT(faults, IsEmpty());
    EXPECT_THAT(verify(q, result), IsEmpty()) << seed;
  }
}

TEST(DecFiles, TakeEveryKeywordOfGcgAndTheNumbersOfScip) {
  const Scratch scratch;
  const LinearProgram p = program_from(
      "min a + b + c + d\nst\n block: a + 2 b >= 1\n r2: 2 c >= 1\n link: b + c + d >= 3\nend");
  for (const char* text : {"NBLOCKS 2 BLOCK 0 block BLOCK 1 r2 MASTERCONSS link",
                           "CONSDEFAULTMASTER\n1\nINCOMPLETE\nPRESOLVED 0 NBLOCKS 2 BLOCKCONS 1 "
                           "block BLOCKCONSS 2 r2 MASTERCONS link",
                           "NBLOCKS 2 BLOCKVAR 1 a b BLOCKVARS 2 c STATICVARS d STATICVAR "
                           "MASTERVAR LINKINGVAR LINKINGVARS"}) {
    SolveOptions options;
    options.partition = scratch.write("p.dec", text);
    EXPECT_THAT(partition(p, options).block_of, ElementsAre(0, 0, 1, 2)) << text;
  }
}

TEST(DecFiles, GiveBlocksAndComeBackAsWritten) {
  const Scratch scratch;
  const LinearProgram p = program_from(
      "min a + b + c + d\nst\n r1: a + 2 b >= 1\n r2: 2 c >= 1\n link: b + c + d >= 3\nend");
  SolveOptions options;
  const auto blocks = [&](const std::string& text) {
    options.partition = scratch.write("p.dec", text);
    return partition(p, options);
  };
  const Partition given =
      blocks("\\ note\npresolved 1 NBLOCKS 2\nBlock 1 r1\nBLOCK\n2\nr2\nBLOCKVARS 2\nd\n");
  EXPECT_THAT(given.block_of, ElementsAre(0, 0, 1, 1));
  write_decomposition(p, given, scratch.path("q.dec"));
  EXPECT_EQ(content_of(scratch.path("q.dec")),
            "PRESOLVED\n0\nNBLOCKS\n2\nBLOCK 1\nr1\nBLOCK 2\nr2\nMASTERCONSS\nlink\n");
  EXPECT_THAT(error_of([&] { blocks("NBLOCKS 1\nBLOCK 1\nr9\n"); }),
              HasSubstr("p.dec:3: the model has no row 'r9'"));
  EXPECT_THAT(error_of([&] { blocks("NBLOCKS 2\nBLOCK 1 r1\nBLOCK 2 r1\n"); }),
              HasSubstr("p.dec:3: the row 'r1' is in two blocks"));

  const TransportProblem sites = georgia(60, 60);
  options.partition = "kmeans";
  const Partition by_place = partition(sites, options);
  write_decomposition(sites, by_place, options.partition = scratch.path("sites.dec"));
  EXPECT_EQ(partition(sites, options).block_of, by_place.block_of);
  EXPECT_EQ(solve(to_linear_program(sites), options).blocks, by_place.sizes.size());
}

}  // namespace
}  // namespace bdd::test
