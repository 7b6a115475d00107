#pragma once

namespace bdd {

__extension__ using Int128 = __int128;

}  // namespace bdd
