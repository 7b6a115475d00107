#include "src/cli/console.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "bdd/error.hpp"

namespace bdd::cli {
namespace {

constexpr std::string_view kClearLine = "\r\x1b[K";

std::atomic<bool> log_is_muted{false};

// A log that cannot be written is no reason to lose a result.
void write_log(std::string_view text) {
  if (!log_is_muted) std::ignore = std::fwrite(text.data(), 1, text.size(), stderr);
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string describe(const Progress& at) {
  std::string line = fmt::format("{:7.2f} s  ", at.seconds);
  line +=
      at.finishing ? fmt::format("pivot {:<7}", at.pivots) : fmt::format("round {:<7}", at.round);
  if (at.error) line += fmt::format("  error {:.1e}", *at.error);
  if (at.bound) line += fmt::format("  bound {:<13.10g}", *at.bound);
  if (at.objective) line += fmt::format("  plan {:.10g}", *at.objective);
  return line;
}

}  // namespace

void print_result(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw OutputError("standard output: cannot write: " + std::generic_category().message(errno));
  }
}

void log_line(std::string_view line) { write_log(std::string(line) + "\n"); }

void log_warning(const std::string& warning) { log_line("warning: " + warning); }

void mute_log(bool muted) { log_is_muted = muted; }

ProgressDisplay::ProgressDisplay() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressDisplay::show(const Progress& progress) {
  if (progress.seconds >= next_due_) show(progress.seconds, describe(progress));
}

void ProgressDisplay::show(double seconds, const std::string& line) {
  if (seconds < next_due_) return;
  if (on_terminal_) {
    write_log(std::string(kClearLine) + line.substr(0, terminal_width() - 1));
    line_open_ = true;
    next_due_ = seconds + 0.05;
  } else {
    log_line(line);
    next_due_ = 1.2 * seconds + 0.1;
  }
}

void ProgressDisplay::clear() {
  if (std::exchange(line_open_, false)) write_log(kClearLine);
}

}  // namespace bdd::cli
