#include "bdd/eigen.hpp"

#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

TEST(Eigen, MatricesGoInAndComeBack) {
  Eigen::SparseMatrix<double, Eigen::RowMajor> matrix(1, 2);
  matrix.insert(0, 0) = 1;
  matrix.insert(0, 1) = 3;
  const auto all = [](int size, double value) { return Eigen::VectorXd::Constant(size, value); };
  LinearProgram program =
      make_linear_program(all(2, 1), matrix, all(1, 6), all(1, kFree), all(2, 0), all(2, 9));
  expect_optimum(program, 2);
  EXPECT_EQ(to_eigen(program.matrix).coeff(0, 1), 3);

  program.upper.pop_back();
  EXPECT_THAT(error_of([&] { solve(program); }),
              testing::HasSubstr("1 x 2, but there are 1 upper bounds"));
}

}  // namespace
}  // namespace bdd::test
