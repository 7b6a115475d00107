#include <algorithm>
#include <utility>

#include "src/base/parse.hpp"
#include "src/base/text.hpp"
#include "src/io/geo/shape.hpp"

namespace bdd {
namespace {

class WktReader {
 public:
  explicit WktReader(std::string_view text) : rest_(text) {}

  // Returns false if the text is malformed.
  bool read(Drawing& drawing, std::string& crs) {
    if (lower_case(rest_.substr(0, 5)) == "srid=") {
      rest_.remove_prefix(5);
      crs = "EPSG:" + std::string(take_word());
      if (!take(';')) return false;
    }
    std::string& type = drawing.type = upper_case(take_word());
    // QGIS writes PointZ, and others POINT Z.
    type.erase(type.find_last_not_of("ZM") + 1);
    std::string word = lower_case(take_word());
    if (word == "z" || word == "m" || word == "zm") word = lower_case(take_word());
    if (word == "empty") return trimmed(rest_).empty();
    if (!word.empty()) return false;

    const auto point = [&] { return take_place(drawing.points.emplace_back()); };
    const auto polygon = [&] {
      bool is_hole = false;
      return take_list([&] {
        Ring& ring =
            drawing.parts.emplace_back(Drawing::Part{{}, std::exchange(is_hole, true)}).ring;
        return take_list([&] { return take_place(ring.emplace_back()); });
      });
    };
    const bool whole = type == "POINT" ? take_list(point)
                       : type == "MULTIPOINT"
                           ? take_list([&] { return next_is('(') ? take_list(point) : point(); })
                       : type == "POLYGON"      ? polygon()
                       : type == "MULTIPOLYGON" ? take_list(polygon)
                                                : false;
    if (whole) return trimmed(rest_).empty();
    // `shape_of` names any other type.
    return drawing.points.empty() && drawing.parts.empty() &&
           type.find("PO") == std::string::npos && (next_is('(') || type.empty());
  }

 private:
  bool next_is(char mark) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
    return !rest_.empty() && rest_.front() == mark;
  }
  bool take(char mark) {
    if (!next_is(mark)) return false;
    rest_.remove_prefix(1);
    return true;
  }
  std::string_view take_word() {
    next_is(0);
    const std::string_view word = rest_.substr(0, rest_.find_first_of(" \t\r\n(),;"));
    rest_.remove_prefix(word.size());
    return word;
  }

  template <class Item>
  bool take_list(const Item& take_item) {
    if (!take('(')) return false;
    do {
      if (!take_item()) return false;
    } while (take(','));
    return take(')');
  }

  // A height and a measure may follow.
  bool take_place(Place& place) {
    const std::optional<double> x = parse_double(take_word()), y = parse_double(take_word());
    for (int more = 0; more < 2; ++more) {
      if (const std::string_view word = take_word(); !word.empty() && !parse_double(word))
        return false;
    }
    place = {x.value_or(0), y.value_or(0)};
    return x && y;
  }

  std::string_view rest_;
};

}  // namespace

Shape parse_wkt(std::string_view text, std::string& crs) {
  Drawing drawing;
  if (WktReader(text).read(drawing, crs)) return shape_of(std::move(drawing));
  return {{}, {}, "'" + shortened(text) + "' is not well-known text, such as POINT (-84.2 33.1)"};
}

}  // namespace bdd
