#include "src/ranks/orders.hpp"

#include <gmock/gmock.h>

#include <string>

namespace bdd::test {
namespace {

using testing::ElementsAre;

TEST(Ranks, GetRunsOfEqualWorkAndNoneIsEmpty) {
  EXPECT_THAT(runs_for_ranks({5, 5, 5, 5, 5, 5}, 3), ElementsAre(0, 2, 4, 6));
  EXPECT_THAT(runs_for_ranks({90, 30, 30, 30}, 2), ElementsAre(0, 1, 4));
  EXPECT_THAT(runs_for_ranks({1, 1, 1000}, 3), ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(runs_for_ranks({7, 7}, 8), ElementsAre(0, 1, 2));
}

TEST(Message, GivesBackWhatWasPutAndNoMore) {
  Message message = Message::of(true, std::string("three"), std::vector<int>());
  message.put_picked(std::vector<float>{1, 2, 3}, {2, 0});
  EXPECT_TRUE(message.take<bool>());
  EXPECT_EQ(message.take<std::string>(), "three");
  EXPECT_TRUE(message.take<std::vector<int>>().empty());
  std::vector<float> all(3, 0);
  message.take_back({2, 0}, all);
  EXPECT_THAT(all, ElementsAre(1, 0, 3));
  EXPECT_THROW(message.take<int>(), Error);
}

}  // namespace
}  // namespace bdd::test
