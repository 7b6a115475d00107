// Ids as users mean them, after other programs have had their way with them.
#pragma once

#include <mutex>
#include <string>

#include "bdd/io.hpp"
#include "src/base/id_index.hpp"

namespace bdd {

// Without the prefix of an ACS export, leading zeros, and the zeros that end a decimal.
std::string_view bare_id(std::string_view id);

// As 1.40E+10, which is what a spreadsheet makes of a long id.
bool is_rounded_id(std::string_view id);
constexpr const char* kRoundedIdAdvice =
    "a spreadsheet seems to have rounded the ids, so export them again with that column as text";

// For names that no list vouches for, such as groups: one that is spelled in two ways would
// silently be two. `kind` is their plural.
void warn_of_lookalikes(const std::vector<std::string>& distinct, const char* kind,
                        const std::string& path, const TextFormat& format);

// Finds the ids of one file among those of another. Threads may share it.
class IdMatcher {
 public:
  // The first id that was not found as it stands.
  struct Liberty {
    std::string given, taken;

    // Lost zeros are a warning, since the file is damaged, and other forms a note.
    void report(const std::string& path, const TextFormat& format) const;
  };

  explicit IdMatcher(std::vector<std::string> distinct) : ids_(std::move(distinct)) {}

  const std::vector<std::string>& list() const { return ids_.list(); }
  // An id that is not there as it stands is found if just one has the same bare form.
  std::optional<std::uint32_t> find(std::string_view id, Liberty* first = nullptr) const;

 private:
  Names ids_;
  mutable std::once_flag indexed_;
  mutable Names bare_;
  mutable std::vector<std::optional<std::uint32_t>> id_of_bare_;
};

}  // namespace bdd
