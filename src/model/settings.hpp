#pragma once

#include <fmt/format.h>

#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "bdd/error.hpp"
#include "bdd/options.hpp"
#include "bdd/problem.hpp"
#include "src/base/parse.hpp"

namespace bdd {

// Binds fields to options, so that a name, a range and a help text are written once, and serve
// both the front ends and the check of values that a program set directly.
class Settings {
 public:
  struct Name {
    const char* flag;
    const char* value;
    std::string help;
  };

  // `Field` is double or an optional of it.
  template <class Field>
  void number(Name name, Field& field, double least = 0, double most = kLargestNumber) {
    ranged(std::move(name), field, least, most, "a number", parse_double);
  }

  // `Field` is std::uint64_t or an optional of it.
  template <class Field>
  void count(Name name, Field& field, std::uint64_t least = 0, std::uint64_t most = UINT64_MAX) {
    ranged(std::move(name), field, least, most, "a whole number", parse_count);
  }

  // `accepts` may be empty; `wanted` says in words what it accepts.
  void text(Name name, std::string& field, const std::string& wanted = "",
            const std::function<bool(const std::string&)>& accepts = {});
  void choice(Name name, std::string& field, const std::vector<std::string>& choices);
  void toggle(Name name, bool& field);

  // The heading of the options that follow.
  void group(std::string title) { group_ = std::move(title); }
  // Lets the last option be given again.
  void repeat_into(std::vector<std::string>& more) {
    options_.back().add = [&more](std::string_view text) { more.emplace_back(text); };
  }

  const std::vector<Option>& options() const { return options_; }
  // Throws InputError for the first field that is out of range.
  void check() const;

 private:
  template <class Field, class Number>
  void ranged(Name name, Field& field, Number least, Number most, const char* kind,
              std::optional<Number> (*parse)(std::string_view)) {
    const bool open = static_cast<double>(most) >= 1e19;
    const std::string wanted = open ? fmt::format("{}, {} or more", kind, least)
                                    : fmt::format("{} from {} to {}", kind, least, most);
    const auto check = [=, &field, flag = name.flag] {
      const Number value = std::optional<Number>(field).value_or(least);
      if (!(value >= least && value <= most)) refuse(flag, fmt::format("{}", value), wanted);
    };
    add(name, check, [=, &field, flag = name.flag](std::string_view text) {
      const std::optional<Number> value = parse(text);
      if (!value) refuse(flag, text, wanted);
      field = *value;
    });
  }

  [[noreturn]] static void refuse(const char* flag, std::string_view value,
                                  std::string_view wanted);
  void add(Name& name, const std::function<void()>& check,
           const std::function<void(std::string_view)>& assign);

  std::string group_;
  std::vector<Option> options_;
  std::vector<std::function<void()>> checks_;
};

}  // namespace bdd
