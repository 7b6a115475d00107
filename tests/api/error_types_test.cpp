// All that the library throws is a bdd::Error.
#include "kernels/cpu/transport/slicing.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

TEST(ErrorTypes, ABlockBeyond32BitsIsAnInputError) {
  std::vector<std::int32_t> positions, starts;
  const std::vector<std::int32_t> lengths(1 << 16, 1 << 15);
  EXPECT_THAT(error_of([&] { cpu::slice_by_length(lengths, positions, starts); }),
              testing::HasSubstr("--blocks"));
}

TEST(ErrorTypes, AResultOrStateOfAnotherProblemIsAnInputError) {
  const Scratch scratch;
  const TransportProblem small = towns(), large = georgia(30, 20);
  const TransportResult of_small = solve(small), of_large = solve(large);
  EXPECT_THROW(report_html(small, of_large), InputError);
  EXPECT_THROW(report_html(large, of_small), InputError);
  EXPECT_THROW(geojson_files(large, of_small), InputError);
  EXPECT_THROW(report_html(to_linear_program(large), solve(to_linear_program(small))), InputError);
  const WarmStart state{std::vector<double>(99), {}, {}};
  EXPECT_THROW(write_checkpoint(small, state, scratch.path("a")), InputError);
  EXPECT_THROW(write_checkpoint(to_linear_program(small), state, scratch.path("a")), InputError);
}

}  // namespace
}  // namespace bdd::test
