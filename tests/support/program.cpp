#include "tests/support/program.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

namespace bdd::test {

Program::Program(const std::vector<std::string>& arguments, const std::string& shell_setup,
                 const std::string& name) {
  std::vector<std::string> words{
      "bash", "-c",
      shell_setup + "\nexec \"$0\" \"$@\" >" + scratch_.path("out") + " 2>" + scratch_.path("err"),
      BDD_BINARY_DIR "/" + name};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers(words.size() + 1, nullptr);
  for (std::size_t k = 0; k < words.size(); ++k) pointers[k] = words[k].data();
  if (posix_spawnp(&process_, "bash", nullptr, nullptr, pointers.data(), environ) != 0) {
    throw std::runtime_error("cannot start " + name);
  }
}

void Program::wait_for_log(const std::string& text) const {
  for (int tries = 0; content_of(scratch_.path("err")).find(text) == std::string::npos; ++tries) {
    if (tries == 6000) throw std::runtime_error("the log never said '" + text + "'");
    usleep(10'000);
  }
}

void Program::send(int signal) const { kill(process_, signal); }

Outcome Program::wait() const {
  int state = 0;
  waitpid(process_, &state, 0);
  return {WIFEXITED(state) ? WEXITSTATUS(state) : -WTERMSIG(state),
          content_of(scratch_.path("out")), content_of(scratch_.path("err"))};
}

}  // namespace bdd::test
