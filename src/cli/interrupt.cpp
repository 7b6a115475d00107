#include "src/cli/interrupt.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <string_view>
#include <tuple>

#include "src/cli/command.hpp"

namespace bdd::cli {
namespace {

std::atomic<bool> interrupted{false};
std::atomic<bool> reading{true};

void on_interrupt(int /*signal*/) {
  if (interrupted.exchange(true) || !reading) return;
  const itimerval soon{{0, 0}, {0, 400'000}};
  setitimer(ITIMER_REAL, &soon, nullptr);
}

void on_alarm(int /*signal*/) {
  if (!reading) return;
  constexpr std::string_view kMessage = "interrupted while reading; nothing was written\n";
  std::ignore = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  _exit(kLimitReached);
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

}  // namespace

std::atomic<bool>& interrupt_flag() { return interrupted; }

const std::atomic<bool>& catch_interrupts() {
  handle(SIGALRM, on_alarm);
  handle(SIGINT, on_interrupt);
  handle(SIGTERM, on_interrupt);
  handle(SIGUSR1, on_interrupt);  // Launchers of ranks pass it on, and then do not kill them.
  return interrupted;
}

void input_is_read() { reading = false; }

}  // namespace bdd::cli
