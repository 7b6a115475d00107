#include "src/io/roads/street_rules.hpp"

#include <algorithm>
#include <initializer_list>

#include "src/base/parse.hpp"
#include "src/base/text.hpp"

namespace bdd {
namespace {

using Tag = std::function<std::string_view(const char*)>;
constexpr double kWalkingSpeed = 5;

struct StreetClass {
  std::string_view highway;
  double driving_speed, walking_speed;  // Zero where that is not allowed unless a tag says so.
};

constexpr StreetClass kStreetClasses[] = {{"motorway", 100, 0},
                                          {"motorway_link", 50, 0},
                                          {"trunk", 80, kWalkingSpeed},
                                          {"trunk_link", 45, kWalkingSpeed},
                                          {"primary", 60, kWalkingSpeed},
                                          {"primary_link", 40, kWalkingSpeed},
                                          {"secondary", 50, kWalkingSpeed},
                                          {"secondary_link", 35, kWalkingSpeed},
                                          {"tertiary", 40, kWalkingSpeed},
                                          {"tertiary_link", 30, kWalkingSpeed},
                                          {"unclassified", 30, kWalkingSpeed},
                                          {"residential", 25, kWalkingSpeed},
                                          {"road", 25, kWalkingSpeed},
                                          {"service", 15, kWalkingSpeed},
                                          {"living_street", 10, kWalkingSpeed},
                                          {"track", 0, kWalkingSpeed},
                                          {"pedestrian", 0, kWalkingSpeed},
                                          {"footway", 0, kWalkingSpeed},
                                          {"path", 0, kWalkingSpeed},
                                          {"cycleway", 0, kWalkingSpeed},
                                          {"bridleway", 0, kWalkingSpeed},
                                          {"corridor", 0, kWalkingSpeed},
                                          {"platform", 0, kWalkingSpeed},
                                          {"steps", 0, kWalkingSpeed / 2}};

bool is_one_of(std::string_view value, std::initializer_list<std::string_view> values) {
  return std::find(values.begin(), values.end(), value) != values.end();
}

std::string_view first_value(const Tag& tag, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    if (const std::string_view value = tag(key); !value.empty()) return value;
  }
  return {};
}

bool forbids(std::string_view access) {
  return is_one_of(access, {"no", "private", "agricultural", "forestry", "delivery", "emergency",
                            "military", "permit", "psv", "bus"});
}
bool invites(std::string_view access) {
  return is_one_of(access, {"yes", "designated", "permissive", "destination"});
}

// In kilometres an hour. Words such as `walk` or `DE:urban` give none.
std::optional<double> speed_limit(std::string_view text) {
  constexpr double kKilometresInAMile = 1.609344;
  const std::size_t miles = text.find("mph");
  const std::optional<double> limit = parse_double(trimmed(text.substr(0, miles)));
  if (!limit || !(*limit >= 1)) return std::nullopt;
  return *limit * (miles == std::string_view::npos ? 1 : kKilometresInAMile);
}

// The most specific tag holds.
std::optional<StreetUse> walking(const StreetClass& kind, const Tag& tag) {
  const bool for_cars = kind.walking_speed == 0 || tag("motorroad") == "yes";
  if (forbids(first_value(tag, {"foot", "access"})) || (for_cars && !invites(tag("foot"))))
    return std::nullopt;
  const std::string_view oneway = tag("oneway:foot");
  return StreetUse{for_cars ? kWalkingSpeed : kind.walking_speed, oneway != "-1", oneway != "yes",
                   true};
}

std::optional<StreetUse> driving(const StreetClass& kind, const Tag& tag) {
  constexpr double kOnAPath = 10;
  const std::string_view own = first_value(tag, {"motorcar", "motor_vehicle", "vehicle"}),
                         oneway = tag("oneway");
  if (forbids(own.empty() ? tag("access") : own) || (kind.driving_speed == 0 && !invites(own)) ||
      tag("area") == "yes" || oneway == "reversible")
    return std::nullopt;
  const double usual = kind.driving_speed > 0 ? kind.driving_speed : kOnAPath;
  const bool against = is_one_of(oneway, {"-1", "reverse"});
  const bool implied =
      kind.highway == "motorway" || is_one_of(tag("junction"), {"roundabout", "circular"});
  const bool only_along = oneway.empty() ? implied : is_one_of(oneway, {"yes", "true", "1"});
  return StreetUse{std::min(usual, speed_limit(tag("maxspeed")).value_or(usual)), !against,
                   !only_along, kind.walking_speed > 0};
}

}  // namespace

std::optional<StreetUse> street_use(Travel travel, const Tag& tag) {
  const std::string_view highway = tag("highway");
  const auto* kind = std::find_if(std::begin(kStreetClasses), std::end(kStreetClasses),
                                  [&](const StreetClass& each) { return each.highway == highway; });
  if (kind == std::end(kStreetClasses)) return std::nullopt;
  std::optional<StreetUse> use = travel == Travel::walk ? walking(*kind, tag) : driving(*kind, tag);
  if (use && tag("tunnel") == "yes") use->can_be_joined = false;
  return use;
}

double access_speed(Travel travel) { return travel == Travel::walk ? kWalkingSpeed : 15; }

}  // namespace bdd
