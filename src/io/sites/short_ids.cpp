#include "src/io/sites/short_ids.hpp"

#include "src/base/memory.hpp"
#include "src/base/text.hpp"

namespace bdd {

ShortIds::ShortIds(const std::vector<std::string>& ids) {
  // A small table can afford to be so empty that searches hardly ever meet.
  const std::size_t wanted = ids.size() * (ids.size() < 5000 ? 8 : 2);
  while (std::size_t{1} << (64 - shift_) < wanted) --shift_;
  reserve_in_huge_pages(slots_, std::size_t{1} << (64 - shift_));
  slots_.resize(std::size_t{1} << (64 - shift_));
  for (std::uint32_t position = 0; position < ids.size(); ++position) {
    const std::string& id = ids[position];
    if (id.empty() || id.size() > kLongest || id[0] == '\'' || trimmed(id) != id) continue;
    Key key{};
    std::memcpy(key.data(), id.data(), id.size());
    std::size_t at = home_of(key);
    while (slots_[at].position != kAbsent) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = {key, position};
  }
}

}  // namespace bdd
