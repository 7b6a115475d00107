// When and how the OpenMP threads start. Each calling thread has a pool of its own.
#pragma once

#include <functional>

namespace bdd {

// Starting a pool can take longer than a small solve. It pays once the calling thread has spent
// about that long alone on work that it could have shared. No result depends on the moment.
bool thread_pool_pays();
void work_alone(const std::function<void()>& task);

// Starts the threads that are missing. Returns the pool's size, which is less than wanted if
// OpenMP, for lack of room for their stacks, would end the process.
int start_thread_pool(int wanted);

}  // namespace bdd
