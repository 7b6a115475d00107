#pragma once

#include <string>
#include <string_view>

#include "bdd/options.hpp"

namespace bdd::cli {

// Throws OutputError if standard output cannot take it.
void print_result(std::string_view text);
// A line on standard error.
void log_line(std::string_view line);
void log_warning(const std::string& warning);
void mute_log(bool muted);

// On a terminal, one line that is rewritten. Elsewhere, a log line now and then.
class ProgressDisplay {
 public:
  ProgressDisplay();
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay() { clear(); }

  void show(const Progress& progress);
  void show(double seconds, const std::string& line);
  void clear();

 private:
  bool on_terminal_;
  bool line_open_ = false;
  double next_due_ = 0;
};

}  // namespace bdd::cli
