#pragma once

#include <sys/types.h>

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "tests/support/files.hpp"

namespace bdd::test {

struct Outcome {
  int code;  // Minus the signal, if one ended the program.
  std::string out, err;

  nlohmann::json json() const { return nlohmann::json::parse(out); }
};

// A run of one of the built programs. `shell_setup` runs first, in its shell.
class Program {
 public:
  explicit Program(const std::vector<std::string>& arguments, const std::string& shell_setup = "",
                   const std::string& name = "bdd-gpu");

  void wait_for_log(const std::string& text) const;
  void send(int signal) const;
  Outcome wait() const;

 private:
  Scratch scratch_;
  pid_t process_ = 0;
};

inline Outcome run(const std::vector<std::string>& arguments) { return Program(arguments).wait(); }

}  // namespace bdd::test
