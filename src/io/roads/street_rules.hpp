// Who may use an OpenStreetMap way, in which direction, and how fast. docs/planning.md lists it.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

namespace bdd {

enum class Travel { walk, drive };

struct StreetUse {
  double kilometres_an_hour;
  bool forwards, backwards;
  bool can_be_joined;  // From the side, as a motorway or a tunnel cannot.
};

// `tag` gives the value of a key, or an empty text. Returns nothing if the way is of no use.
std::optional<StreetUse> street_use(Travel travel,
                                    const std::function<std::string_view(const char*)>& tag);

// Of the straight way from a site to its street.
double access_speed(Travel travel);

}  // namespace bdd
