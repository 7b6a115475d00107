// Text in .lp files that a reader can lose or take for something else.
#include <fmt/format.h>

#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class LpCorners : public testing::Test {
 protected:
  LinearProgram read(const std::string& text) {
    warnings_.clear();
    return program_from(text, "a.lp", &warnings_);
  }
  LinearProgram rows(const std::string& text) {
    return read("Minimize\n obj: x + y\nSubject To\n" + text + "End\n");
  }

  std::string warnings_;
};

TEST_F(LpCorners, ACommentEndsWithItsLine) {
  for (const char* later : {"\\* limits *\\\n", " \\ note *\\\n", ""}) {
    EXPECT_THAT(
        rows(std::string(" a: x >= 1 \\* shift\n b: y >= 5\n") + later + " c: x <= 9\n").row_names,
        ElementsAre("a", "b", "c"));
    EXPECT_EQ(warnings_, "");
  }
  EXPECT_THAT(rows("\\* off:\n b: y >= 5\n*\\ c: x <= 9\n").row_names, ElementsAre("c"));
  EXPECT_THAT(warnings_, HasSubstr("a.lp:4: all up to line 6 is passed over"));
}

TEST_F(LpCorners, ARowWithNoVariableStandsAlone) {
  const LinearProgram p = rows(" e: 0 <= 5\n x + y >= 6\n f: >= -2\n y <= 3\n -inf <= 2 x <= 4\n");
  EXPECT_THAT(p.row_lower, ElementsAre(-kFree, 6, -2, -kFree, -kFree));
  EXPECT_THAT(p.row_upper, ElementsAre(5, kFree, kFree, 3, 4));
  EXPECT_THAT(p.matrix.indices, ElementsAre(1, 4, 1, 3));
}

TEST_F(LpCorners, WhatWouldMakeARowVanishIsRefused) {
  EXPECT_THAT(error_of([&] { rows(" c: x + inf >= 2\n"); }),
              HasSubstr("a.lp:4: the coefficient inf"));
  EXPECT_THAT(error_of([&] { rows(" 4 >= x\n - y <= 3\n"); }), HasSubstr("two relations"));
}

TEST_F(LpCorners, AVariableMayBeSpelledLikeAnyKeyword) {
  for (const std::string name : {"st", "s.t.", "min", "max", "end", "bounds", "bin", "gen",
                                 "binary", "general", "semi", "sos", "free"}) {
    for (const std::string indent : {"", " "}) {
      SCOPED_TRACE(indent + name);
      const LinearProgram p = read(
          fmt::format("Maximize\nobj: 3 pick +\n{0}\nSubject To\nc: pick >= 0\n{0} - pick <= 4\n"
                      "Bounds\n{0} <= 7\nGenerals\n{0}\nBinaries\npick\nEnd\n",
                      indent + name));
      EXPECT_THAT(p.variable_names, ElementsAre("pick", name));
      EXPECT_THAT(p.upper, ElementsAre(1, 7));
      EXPECT_THAT(p.matrix.values, ElementsAre(1, -1, 1));
      EXPECT_THAT(warnings_, HasSubstr("2 integer variables"));
    }
  }
  EXPECT_THAT(read("min\nx + bin\nst\nx >= 0\ngen\nbin\nx\nend").upper, ElementsAre(1, kFree));
  EXPECT_THAT(warnings_, HasSubstr("a.lp:6: 'bin' is taken as a section"));
}

TEST_F(LpCorners, BracketsKeepANameWhole) {
  EXPECT_THAT(rows(" c(08:00): p(2031-05-01_08:00)#0 - q(a+b)-r[1-2] >= 3\n").variable_names,
              ElementsAre("x", "y", "p(2031-05-01_08:00)#0", "q(a+b)", "r[1-2]"));
}

TEST_F(LpCorners, MadeUpNamesGiveWayToRealOnes) {
  EXPECT_THAT(rows(" x >= 1\n R1: y >= 2\n y <= 5\n").row_names, ElementsAre("R1_", "R1", "R3"));
}

TEST_F(LpCorners, TextAfterTheEndIsReported) {
  read("min x\nst\nx >= 1\nend\n\\ a comment\n");
  EXPECT_EQ(warnings_, "");
  const LinearProgram p = read("min x\nst\nx >= 1\nend\n\nx >= 2\n");
  EXPECT_THAT(warnings_, HasSubstr("a.lp:6: the text after End is passed over"));
  EXPECT_THAT(summary_json(p, solve(p)), HasSubstr("the text after End"));
  EXPECT_THAT(report_html(p, solve(p)), HasSubstr("the text after End"));
}

}  // namespace
}  // namespace bdd::test
