#include "bdd/result.hpp"

namespace bdd {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::gap_reached:
      return "gap_reached";
    case Status::infeasible:
      return "infeasible";
    case Status::time_limit:
      return "time_limit";
    case Status::round_limit:
      return "round_limit";
    case Status::interrupted:
      return "interrupted";
    case Status::device_error:
      return "device_error";
    case Status::unbounded:
      return "unbounded";
    case Status::stalled:
      return "stalled";
  }
  return "";
}

}  // namespace bdd
