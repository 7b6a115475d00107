#include "tests/fuzz/targets.hpp"
#include "tests/support/files.hpp"

namespace bdd::test {
namespace {

class Corpus : public testing::TestWithParam<const char*> {};

// A file whose name starts with `bad` must be refused, and any other solved and verified.
TEST_P(Corpus, IsReadOrRefusedAsItsNameSays) {
  const std::string folder = source_path("tests/fuzz/corpus/") + GetParam() + "/";
  ASSERT_FALSE(names_in(folder).empty());
  for (const std::string& name : names_in(folder)) {
    SCOPED_TRACE(name);
    const std::string bytes = content_of(folder + name);
    EXPECT_EQ(feed(GetParam(), bytes), name.substr(0, 3) != "bad");
    for (std::size_t size = 0; size < bytes.size(); size += 7)
      EXPECT_NO_THROW(feed(GetParam(), bytes.substr(0, size)));
  }
}

INSTANTIATE_TEST_SUITE_P(Fuzz, Corpus, testing::ValuesIn(kFuzzTargets));

}  // namespace
}  // namespace bdd::test
