#include "kernels/cpu/louvain.hpp"

#include <memory>
#include <numeric>
#include <utility>

#include "kernels/louvain.hpp"
#include "src/base/parallel.hpp"

namespace bdd::cpu {
namespace {

struct Host {
  template <class T>
  struct Array {
    T* data;
    std::size_t size;
    T& operator[](std::size_t index) const { return data[index]; }
  };
  using Memory = std::vector<std::shared_ptr<void>>;

  template <class T>
  Array<T> upload(Memory& memory, std::vector<T> items) const {
    const auto owner = std::make_shared<std::vector<T>>(std::move(items));
    memory.push_back(owner);
    return {owner->data(), owner->size()};
  }
  template <class T>
  Array<T> make(Memory& memory, std::size_t count) const {
    return upload(memory, std::vector<T>(count));
  }
  template <class T>
  std::vector<T> download(Array<T> array) const {
    return {array.data, array.data + array.size};
  }
  template <class T>
  T last(Array<T> array) const {
    return array[array.size - 1];
  }

  template <class Body>
  void for_each(int count, const Body& body) const {
    parallel_chunks(count, threads, [&](const Chunk& chunk) {
      for (std::size_t index = chunk.begin; index < chunk.end; ++index)
        body(static_cast<int>(index));
    });
  }

  static void add(std::int64_t& sum, std::int64_t term) {
#pragma omp atomic
    sum += term;
  }

  static void clear(int& flag) {
#pragma omp atomic write
    flag = 0;
  }
  static void sort_by_key(Array<std::uint64_t> keys, Array<int> values) {
    std::vector<std::pair<std::uint64_t, int>> pairs(keys.size);
    for (std::size_t k = 0; k < pairs.size(); ++k) pairs[k] = {keys[k], values[k]};
    std::sort(pairs.begin(), pairs.end(),
              [](const auto& a, const auto& b) { return a.first < b.first; });
    for (std::size_t k = 0; k < pairs.size(); ++k) std::tie(keys[k], values[k]) = pairs[k];
  }

  static void exclusive_scan(Array<int> values) {
    std::exclusive_scan(values.data, values.data + values.size, values.data, 0);
  }

  int threads;
};

}  // namespace

std::vector<int> find_communities(const Graph& graph, const LouvainSettings& settings,
                                  int threads) {
  Host host{threads};
  return louvain::find_communities(host, graph, settings);
}

}  // namespace bdd::cpu
