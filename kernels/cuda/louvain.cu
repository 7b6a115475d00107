#include "kernels/cuda/louvain.cuh"
#include "kernels/cuda/primitives.cuh"
#include "kernels/louvain.hpp"

namespace bdd::cuda {

struct LouvainDevice {
  template <class T>
  using Array = Span<T>;
  using Memory = std::vector<DeviceMemory>;

  // Filled with zeros.
  template <class T>
  Span<T> make(Memory& memory, std::size_t count) const {
    if (count == 0) return {};
    const Span<T> span{static_cast<T*>(memory.emplace_back(allocate(count * sizeof(T))).get()),
                       count};
    stream.fill_bytes(span, 0);
    return span;
  }
  template <class T>
  Span<T> upload(Memory& memory, const std::vector<T>& items) const {
    const Span<T> span = make<T>(memory, items.size());
    stream.copy(span.data, items.data(), items.size() * sizeof(T), cudaMemcpyHostToDevice);
    stream.finish();
    return span;
  }
  template <class T>
  std::vector<T> download(Span<T> span) const {
    return stream.download(span);
  }
  template <class T>
  T last(Span<T> span) const {
    return stream.download_last(span);
  }
  template <class Body>
  void for_each(int count, const Body& body) const {
    stream.for_each(count, body);
  }

  __device__ static void add(std::int64_t& sum, std::int64_t term) {
    atomicAdd(reinterpret_cast<unsigned long long*>(&sum), static_cast<unsigned long long>(term));
  }
  __device__ static void clear(int& flag) { flag = 0; }
  void sort_by_key(Span<std::uint64_t> keys, Span<int> values) {
    primitives.sort_by_key(keys, values);
  }
  void exclusive_scan(Span<int> values) { primitives.exclusive_scan(values); }

  Stream stream;
  Primitives primitives{stream};
};

std::vector<int> find_communities(const Graph& graph, const LouvainSettings& settings) {
  LouvainDevice device;
  return louvain::find_communities(device, graph, settings);
}

}  // namespace bdd::cuda
