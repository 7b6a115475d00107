#pragma once

#include <atomic>

namespace bdd::cli {

std::atomic<bool>& interrupt_flag();
// From now on Ctrl-C, SIGTERM and SIGUSR1 set that flag, which it returns. Until `input_is_read`
// there is no plan to write, so they also end the program if reading takes another moment.
const std::atomic<bool>& catch_interrupts();
void input_is_read();

}  // namespace bdd::cli
