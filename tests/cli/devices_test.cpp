#include "tests/support/program.hpp"

namespace bdd::test {
namespace {

using testing::HasSubstr;

const std::string kExample = source_path("data/example");

Outcome run_emulated(const std::vector<std::string>& arguments) {
  return Program(arguments, "", "bdd-gpu-emulated").wait();
}

TEST(DevicesCommand, ListsGpusOrSaysWhyThereAreNone) {
  const Outcome listed = run({"devices", "--self-test", "--json"});
  EXPECT_EQ(listed.code, 0);
  const auto json = listed.json();
  EXPECT_EQ(json["passed"], true);
  EXPECT_GE(json["cpu"]["checks"].size(), 3U);
  EXPECT_EQ(json["gpus"].empty(), json["problem"].is_string());
  EXPECT_EQ(run_emulated({"devices", "--json"}).json()["gpus"][0]["emulated"], true);
}

TEST(EmulatedProgram, SaysThatItIsEmulated) {
  const Outcome solved =
      run_emulated({"solve", kExample, "--device", "0", "--no-fallback", "--json", "--quiet"});
  EXPECT_EQ(solved.code, 0);
  EXPECT_EQ(solved.json()["device"], "cuda:0");
  EXPECT_THAT(solved.err, HasSubstr("cuda:0 is emulated"));
}

TEST(BenchCommand, SweepsTheStreamsAndSolvesOnBothDevices) {
  const auto json = run_emulated({"bench", kExample, "--device", "0", "--json"}).json();
  EXPECT_EQ(json["emulated"], true);
  EXPECT_EQ(json["steps"].size(), 6U);
  EXPECT_EQ(json["steps"][5]["streams"], 32);
  for (const char* key : {"pricing_gb_per_second", "copy_gb_per_second"})
    EXPECT_GT(json.at(key), 0);
  EXPECT_EQ(json["solves"][0]["device"], "cuda:0");
  EXPECT_EQ(json["solves"][1]["device"], "cpu");
  EXPECT_EQ(json["solves"][0]["status"], "optimal");
}

}  // namespace
}  // namespace bdd::test
