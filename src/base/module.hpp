// Parts that need large libraries are modules, loaded when first wanted.
#pragma once

#include <string>

namespace bdd {

// Calls the module's `entry` with our version, and returns what that gives. Null, with the reason
// in `failure`, if the module cannot be loaded or is of another version. It stays loaded for good.
void* load_module(const std::string& file, const char* entry, std::string& failure);

}  // namespace bdd
