#pragma once

#include <string>
#include <string_view>

namespace bdd {

// Refuses the damage to an extract that libosmium would misread. A file that is cut or is no PBF
// gives an `InputError`, and other damage a `std::exception` that tells only the cause.
void require_sound_blocks(std::string_view bytes, const std::string& path, int threads);

}  // namespace bdd
