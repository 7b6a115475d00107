#pragma once

#include <string_view>

namespace bdd {

// Throws InputError, with the estimate, if this process cannot have `bytes` more memory.
void require_memory(double bytes, std::string_view purpose);

}  // namespace bdd
