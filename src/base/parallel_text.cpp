#include "src/base/parallel_text.hpp"

#include <algorithm>
#include <vector>

#include "src/base/parallel.hpp"

namespace bdd {

void format_in_order(std::size_t items, int threads, const FormatItems& format,
                     const TextSink& sink) {
  constexpr std::size_t kRunsInAWave = 32;
  const std::size_t runs = Chunk::count(items);
  std::vector<std::string> made(kRunsInAWave), earlier(kRunsInAWave);
  for (std::size_t first = 0; first < runs + kRunsInAWave; first += kRunsInAWave) {
    const std::size_t count = std::min(kRunsInAWave, runs - std::min(first, runs));
    // The first task hands on the last wave, while the others make this one.
    parallel_for(count + 1, threads, [&](std::size_t task, int) {
      if (task == 0) {
        for (std::string& text : earlier) {
          if (!text.empty()) sink(text);
          text.clear();
        }
        return;
      }
      const std::size_t begin = (first + task - 1) * Chunk::kSize;
      std::string text = std::move(made[task - 1]);  // Its neighbour's is in the same cache line.
      format(begin, std::min(items, begin + Chunk::kSize), text);
      made[task - 1] = std::move(text);
    });
    made.swap(earlier);
  }
}

}  // namespace bdd
