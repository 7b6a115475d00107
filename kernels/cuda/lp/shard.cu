#include <algorithm>
#include <numeric>

#include "kernels/cuda/lp/shard.cuh"
#include "kernels/cuda/lp/step_kernels.cuh"
#include "kernels/cuda/row_sums.cuh"
#include "src/base/assert.hpp"

namespace bdd::cuda {

// Not in an unnamed namespace, and with public members, as nvcc's device lambdas require.
class CudaLpShard final : public LpShard {
 public:
  CudaLpShard(const lp::Layout& layout, const GpuSettings& settings, const GpuFacts& card)
      : columns_(layout.cost.size()),
        rows_(layout.row_lower.size()),
        copies_(layout.copy_position.size()),
        view_(lp::make_view(layout, *this)),
        steps_(stream_, layout.blocks, card.shared_memory),
        pool_(stream_, std::min<int>(settings.streams, layout.blocks.size()),
              std::min(settings.shared_memory, card.shared_memory), card.multiprocessors),
        row_sums_(stream_) {
    pool_.deal(steps_.needs());
    if (copies_ == 0) return;
    std::vector<int> in_order(copies_);
    std::iota(in_order.begin(), in_order.end(), 0);
    const std::size_t border_rows = layout.border_starts.size() - 1;
    row_sums_.bind<double>({copy(layout.border_starts), border_rows + 1}, {copy(in_order), copies_},
                           {copy(std::vector<double>(copies_, 1)), copies_}, {view_.claim, copies_},
                           {view_.total_claim, border_rows});
  }

  // No stream may still be using memory when it is freed.
  ~CudaLpShard() override { static_cast<void>(cudaDeviceSynchronize()); }

  void take_steps(const Round& round) override {
    const int steps = round.steps;
    const bool sampled = sampled_ = round.keep_iterate;
    steps_.publish({view_, steps_before_, sampled, sampled || copies_ > 0});
    pool_.advance(steps_, steps);
    steps_before_ += steps;
  }

  void add_terms() override {
    if (copies_ == 0) return;
    const lp::View v = view_;
    stream_.for_each(copies_, [=] __device__(int copy) { lp::make_claim(v, copy); });
    row_sums_.run();
  }

  void apply_sums() override {
    const lp::View v = view_;
    const double weight = lp::anchor_weight(steps_before_ - 1);
    const bool sampled = sampled_;
    stream_.for_each(copies_,
                     [=] __device__(int copy) { lp::settle_claim(v, copy, weight, sampled); });
  }

  lp::Sample sample() override {
    BDD_ASSERT(started() && sampled_);
    return {stream_.download<double>({view_.value.pdhg, columns_}),
            stream_.download<double>({view_.value.change, columns_}),
            stream_.download<double>({view_.price.pdhg, rows_}),
            stream_.download<double>({view_.price.change, rows_})};
  }

  void restart_with(const lp::StepRule& rule) override {
    view_.rule = rule;
    steps_before_ = 0;
    const lp::View v = view_;
    stream_.for_each(columns_, [=] __device__(int position) { lp::restart_column(v, position); });
    stream_.for_each(rows_, [=] __device__(int position) { lp::restart_row(v, position); });
    stream_.for_each(copies_, [=] __device__(int copy) { lp::restart_copy(v, copy); });
  }

  void set_costs(const std::vector<double>& by_position) override {
    upload(by_position, view_.cost);
  }

  // For `make_view`.
  template <class T>
  T* copy(const std::vector<T>& items) {
    if (items.empty()) return nullptr;
    T* array = static_cast<T*>(memory_.emplace_back(allocate(items.size() * sizeof(T))).get());
    upload(items, array);
    return array;
  }
  double* zeros(std::size_t count) { return copy(std::vector<double>(count)); }

 private:
  template <class T>
  void upload(const std::vector<T>& items, T* array) const {
    stream_.copy(array, items.data(), items.size() * sizeof(T), cudaMemcpyHostToDevice);
    stream_.finish();
  }

  std::size_t columns_, rows_, copies_;
  Stream stream_;
  std::vector<DeviceMemory> memory_;
  lp::View view_;
  LpSteps steps_;
  StreamPool pool_;
  RowSums row_sums_;
  std::int64_t steps_before_ = 0;
  bool sampled_ = true;
};

std::unique_ptr<LpShard> make_shard(const lp::Layout& layout, const GpuSettings& settings,
                                    const GpuFacts& card) {
  return std::make_unique<CudaLpShard>(layout, settings, card);
}

}  // namespace bdd::cuda
