#pragma once

#include <atomic>

namespace bdd::cli {

// From now on Ctrl-C and SIGTERM set the returned flag. Until `input_is_read` there is no plan
// to write, so they also end the program if reading takes another moment.
const std::atomic<bool>& catch_interrupts();
void input_is_read();

}  // namespace bdd::cli
