#include "tests/support/block_programs.hpp"
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

void expect_planted_blocks(const Planting& planting, const Planted& planted,
                           const Partition& found) {
  EXPECT_EQ(found.sizes.size(), planting.blocks);
  EXPECT_EQ(found.border_rows, planting.border_rows);
  std::vector<std::uint32_t> linking;
  std::map<std::uint32_t, std::uint32_t> found_as;
  for (std::uint32_t j = 0; j < planted.block_of.size(); ++j) {
    if (planted.block_of[j] == planting.blocks) {
      linking.push_back(j);
    } else {
      ASSERT_EQ(found_as.emplace(planted.block_of[j], found.block_of[j]).first->second,
                found.block_of[j]);
    }
  }
  EXPECT_EQ(found.linking_variables, linking);
}

TEST(Peeling, FindsShuffledBlocksBehindRowsColumnsOrBothAndKeepsThemInADecFile) {
  const Scratch scratch;
  for (const Planting& planting :
       {Planting{1, 12, 5, 0}, {2, 12, 0, 7}, {3, 150, 3, 4}, {4, 5, 0, 0}}) {
    SCOPED_TRACE(planting.seed);
    const Planted planted = plant_blocks(planting);
    const Partition found = partition(planted.program);
    EXPECT_EQ(found.method, "peeling");
    expect_planted_blocks(planting, planted, found);

    SolveOptions from_file;
    from_file.partition = scratch.path("found.dec");
    write_decomposition(planted.program, found, from_file.partition);
    expect_planted_blocks(planting, planted, partition(planted.program, from_file));
  }
}

TEST(Peeling, LeavesAMatrixWithNoBlocksToCommunityDetection) {
  EXPECT_EQ(partition(plant_blocks({1, 1, 0, 0}).program).method, "community");
}

}  // namespace
}  // namespace bdd::test
