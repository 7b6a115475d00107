#pragma once

#include <functional>
#include <string>

#include "bdd/error.hpp"
#include "bdd/io.hpp"

namespace bdd {

// What an output folder means before the solve, in every front end: it is tried at once, it takes
// the checkpoints, and the history gets plans. The problem must outlive the options.
template <class Kind>
void prepare_output(const Kind& problem, const std::string& folder, SolveOptions& options,
                    const std::function<void(const std::string&)>& warn) {
  prepare_result_folder(problem, folder);
  options.track_plans = true;
  options.on_checkpoint = [&problem, folder, warn](const WarmStart& state) {
    // A checkpoint that cannot be written is no reason to give up the solve.
    try {
      write_checkpoint(problem, state, folder);
    } catch (const OutputError& error) {
      warn(error.what());
    }
  };
}

}  // namespace bdd
