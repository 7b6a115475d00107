#include "src/base/module.hpp"
#include "src/lp/finish/simplex.hpp"

namespace bdd::lp {

const Simplex* load_simplex(std::string& failure) {
  struct Loaded {
    std::string failure;
    const Simplex* simplex =
        static_cast<Simplex*>(load_module("libbdd-simplex.so", "bdd_simplex", failure));
  };
  static const Loaded kLoaded;
  failure = kLoaded.failure;
  return kLoaded.simplex;
}

}  // namespace bdd::lp
