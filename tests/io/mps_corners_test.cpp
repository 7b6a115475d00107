// Text in .mps files that a reader can lose or take for something else.
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class MpsCorners : public testing::Test {
 protected:
  LinearProgram read(const std::string& text) {
    warnings_.clear();
    return program_from(text, "a.mps", &warnings_);
  }
  // `rest` starts on line 9.
  LinearProgram with(const std::string& rest, const std::string& head = "NAME t\n") {
    return read(head + "ROWS\n N obj\n G c\nCOLUMNS\n x obj 1 c 1\nRHS\n rhs c 3\n" + rest +
                "ENDATA\n");
  }

  std::string warnings_;
};

TEST_F(MpsCorners, GlpksFixedFormHasBlankNamesAndDollarComments) {
  const LinearProgram p = read(
      "NAME          T\nROWS\n N  obj\n G  my row    $ demand\n L  $cap\nCOLUMNS\n"
      "    x         obj                  1   $ a cost\n"
      "              my row               2   $cap                 5\n"
      "RHS\n    rhs       my row               3   $ tonnes a day\n"
      "BOUNDS\n UP BND       x                    4   $ most\nENDATA\n");
  EXPECT_THAT(p.row_names, ElementsAre("my row", "$cap"));
  EXPECT_THAT(p.matrix.values, ElementsAre(2, 5));
  EXPECT_THAT(p.row_lower, ElementsAre(3, -kFree));
  EXPECT_THAT(p.upper, ElementsAre(4));
  EXPECT_EQ(warnings_, "");
}

TEST_F(MpsCorners, AColumnMayFirstBeNamedInTheBounds) {
  const LinearProgram p = with("BOUNDS\n UP b unused 4\n FR b loose\n");
  EXPECT_THAT(p.variable_names, ElementsAre("x", "unused", "loose"));
  EXPECT_THAT(p.lower, ElementsAre(0, 0, -kFree));
  EXPECT_THAT(warnings_, HasSubstr("a.mps:10: the column 'unused' is not in COLUMNS"));
}

TEST_F(MpsCorners, ANameAtTheMarginMayBeSpelledLikeASection) {
  const LinearProgram p = read(
      "NAME t\nROWS\nN obj\nG rhs\nL bounds\nCOLUMNS\nsos obj 1 rhs 1\nname bounds 2\nRHS\nrhs "
      "3\nbounds 8\nENDATA\n");
  EXPECT_THAT(p.variable_names, ElementsAre("sos", "name"));
  EXPECT_THAT(p.row_lower, ElementsAre(3, -kFree));
  EXPECT_THAT(p.row_upper, ElementsAre(kFree, 8));
}

TEST_F(MpsCorners, PulpsCommentGivesTheSenseUnlessASectionDoes) {
  EXPECT_TRUE(with("", "*SENSE:Maximize\nNAME t\n").maximize);
  EXPECT_THAT(warnings_, HasSubstr("*SENSE:Maximize"));
  EXPECT_FALSE(with("", "*SENSE:Maximize\nNAME t\nOBJSENSE\n MIN\n").maximize);
  EXPECT_FALSE(with("", "*SENSE:Minimize\nNAME t\n").maximize);
  EXPECT_EQ(warnings_, "");
}

TEST_F(MpsCorners, TheQuadraticPartMayFollowTheEnd) {
  EXPECT_THAT(with("ENDATA\nNAME t\nQUADOBJ\n x x 2\n").quadratic, ElementsAre(2));
  EXPECT_EQ(warnings_, "");
}

TEST_F(MpsCorners, WhatIsPassedOverIsReported) {
  for (const auto& [rest, warning] : std::vector<std::pair<std::string, std::string>>{
           {"ENDATA\nBOUNDS\n UP b x 1\n", "a.mps:10: the text after ENDATA"},
           {" other c 4\n", "a.mps:9: only the first set"},
           {"RANGES\n r obj 1\n", "a range on the objective"},
           {"BOUNDS tight\n", "'tight' after BOUNDS"},
           {"ROWS\n N spare\n", "the row 'spare'"}}) {
    with(rest);
    EXPECT_THAT(warnings_, HasSubstr(warning));
  }
}

TEST_F(MpsCorners, WhatWouldChangeTheModelIsRefusedByName) {
  EXPECT_THAT(error_of([&] { with("CSECTION k 0.0 QUAD\n x\n"); }),
              HasSubstr("the section CSECTION is not supported"));
  EXPECT_THAT(error_of([&] { with("ENDATA\nSOS\n"); }), HasSubstr("the section SOS"));
  for (const std::string name : {"profit", "c"}) {
    EXPECT_THAT(error_of([&] { with("", "OBJNAME\n " + name + "\n"); }),
                HasSubstr("OBJNAME is '" + name));
  }
  EXPECT_THAT(error_of([&] { with("OBJNAME obj\n"); }), HasSubstr("before COLUMNS"));
}

}  // namespace
}  // namespace bdd::test
