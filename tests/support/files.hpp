#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "bdd/bdd.hpp"

namespace bdd::test {

// A folder that is removed with all it holds.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(const std::string& name) const { return (folder_ / name).string(); }
  // Returns the path.
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path folder_;
};

std::string content_of(const std::string& path);
std::string gzipped(const std::string& content);
std::vector<std::string> names_in(const std::string& folder);
std::string source_path(const std::string& relative);

// The public data and cases, which lie beside the checkout.
std::string shared_path(const std::string& relative);

#define REQUIRE_SHARED()                                               \
  if (!std::filesystem::exists(::bdd::test::shared_path("cases"))) {   \
    if (std::getenv("CI") != nullptr) FAIL() << "../shared is absent"; \
    GTEST_SKIP() << "../shared is absent";                             \
  }

struct Case {
  TransportProblem problem;
  std::uint64_t arcs;
  double objective;
};

// A case of cases/expected.csv.
Case shared_case(const std::string& name);

// The message of the error that `action` must throw.
template <class Expected = InputError, class Action>
std::string error_of(const Action& action) {
  try {
    action();
  } catch (const Expected& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

}  // namespace bdd::test
