#include "src/io/sites/plain_pairs.hpp"

#include "src/base/parse.hpp"
#include "src/base/portable.hpp"
#include "src/model/numbers.hpp"

namespace bdd {
namespace {

class PlainLines {
 public:
  // Words are read whole, so the last bytes of the text are left alone.
  static constexpr std::size_t kMargin = 2 * ShortIds::kLongest;

  explicit PlainLines(TableReader& rows)
      : stop_(rows.records().rest().data() + rows.records().rest().size() - kMargin),
        fields_(rows.headers().size()),
        positions_{rows.match(0).position.value_or(0), rows.match(1).position.value_or(0),
                   rows.match(2).position.value_or(0)},
        delimiter_(rows.records().delimiter()),
        mark_(rows.settled_mark(2)) {}

  // Returns the start of the next line, or null if this one is not plain.
  const char* split(const char* at, PlainPair& pair) const {
    pair.line = at;
    for (std::size_t field = 0; field < fields_; ++field) {
      if (at >= stop_ || *at == ' ' || *at == '\xef') return nullptr;
      const bool quoted = *at == '"';
      const char* start = at + (quoted ? 1 : 0);
      at = find(start, quoted ? '"' : delimiter_);
      if (at >= stop_ || (quoted && *at != '"')) return nullptr;
      const std::string_view text(start, at - start);
      at += quoted ? 1 : 0;
      for (const int side : {0, 1}) {
        if (field != positions_[side]) continue;
        if (text.empty() || text.size() > ShortIds::kLongest) return nullptr;
        pair.ids[side] = ShortIds::key_of(text);
      }
      if (field == positions_[2] && !parse(text, pair.cost)) return nullptr;
      const bool last = field + 1 == fields_;
      at += last && *at == '\r' ? 1 : 0;
      if (*at++ != (last ? '\n' : delimiter_)) return nullptr;
    }
    return at;
  }

 private:
  static constexpr std::uint64_t kOnes = 0x0101010101010101;

  static std::uint64_t word_at(const char* at) {
    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    return word;
  }

  // The first byte that is `end`, or that is no later in ASCII than a carriage return.
  const char* find(const char* at, char end) const {
    for (; at < stop_; at += sizeof kOnes) {
      const std::uint64_t word = word_at(at);
      const std::uint64_t apart = word ^ kOnes * static_cast<unsigned char>(end);
      const std::uint64_t hits =
          (((apart - kOnes) & ~apart) | ((word - kOnes * ('\r' + 1)) & ~word)) & kOnes << 7;
      if (hits != 0) return at + __builtin_ctzll(hits) / 8;
    }
    return at;
  }

  bool parse(std::string_view text, double& cost) const {
    if (text.empty() || text.size() > sizeof kOnes) {
      const bool readable = mark_ == '.' || text.find('.') == std::string_view::npos;
      cost = text.empty() ? kInfinity : readable ? parse_double(text).value_or(-1) : -1;
      return text.empty() || amount_fault(cost) == nullptr;
    }
    // A digit in each byte, and the last in the highest.
    std::uint64_t digits = (word_at(text.data()) ^ kOnes * '0') << 8 * (sizeof kOnes - text.size());
    int decimals = 0;
    if (const std::uint64_t others = (digits | (digits + kOnes * (127 - 9))) & kOnes << 7) {
      const int place = __builtin_ctzll(others) / 8;
      decimals = 7 - place;
      if ((others & (others - 1)) != 0 || text.size() == 1 ||
          text[text.size() - 1 - decimals] != mark_)
        return false;
      const std::uint64_t before = (std::uint64_t{1} << 8 * place) - 1;
      digits = (digits & before) << 8 | (digits & ~before << 8);
    }
    digits = (10 * digits + (digits >> 8)) & 0x00ff00ff00ff00ff;
    digits = (100 * digits + (digits >> 16)) & 0x0000ffff0000ffff;
    // Both numbers are exact, so their quotient is rounded correctly.
    static constexpr double kPowers[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7};
    cost = static_cast<std::uint32_t>(10'000 * digits + (digits >> 32)) / kPowers[decimals];
    return true;
  }

  const char* stop_;
  std::size_t fields_;
  std::array<std::size_t, 3> positions_;
  char delimiter_, mark_;
};

}  // namespace

std::size_t split_plain_pairs(TableReader& rows, const ShortIds& first, const ShortIds& second,
                              PlainBatch& batch) {
  CsvRecords& records = rows.records();
  if (records.rest().size() <= PlainLines::kMargin) return 0;
  const PlainLines lines(rows);
  const char* at = records.rest().data();
  std::size_t count = 0;
  for (PlainPair& pair : batch) {
    const char* next = lines.split(at, pair);
    if (next == nullptr) break;
    pair.homes = {first.home_of(pair.ids[0]), second.home_of(pair.ids[1])};
    at = next;
    ++count;
  }
  records.seek(at, records.next_line() + count);
  return count;
}

}  // namespace bdd
