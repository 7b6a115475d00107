#include "src/model/settings.hpp"

#include <algorithm>

namespace bdd {

void Settings::refuse(const char* flag, std::string_view value, std::string_view wanted) {
  throw InputError(fmt::format("--{} is '{}', but must be {}", flag, value, wanted));
}

void Settings::add(Name& name, const std::function<void()>& check,
                   const std::function<void(std::string_view)>& assign) {
  checks_.push_back(check);
  options_.push_back({name.flag, name.value, std::move(name.help),
                      [=](std::string_view text) {
                        assign(text);
                        check();
                      },
                      group_});
}

void Settings::text(Name name, std::string& field, const std::string& wanted,
                    const std::function<bool(const std::string&)>& accepts) {
  const auto check = [=, &field, flag = name.flag] {
    if (accepts && !accepts(field)) refuse(flag, field, wanted);
  };
  add(name, check, [&field](std::string_view text) { field = text; });
}

void Settings::choice(Name name, std::string& field, const std::vector<std::string>& choices) {
  text(std::move(name), field, fmt::format("one of {}", fmt::join(choices, ", ")),
       [choices](const std::string& value) {
         return std::find(choices.begin(), choices.end(), value) != choices.end();
       });
}

void Settings::toggle(Name name, bool& field) {
  add(
      name, [] {}, [&field](std::string_view) { field = true; });
}

void Settings::check() const {
  for (const auto& check : checks_) check();
}

}  // namespace bdd
