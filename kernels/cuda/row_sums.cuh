#pragma once

#include <cusparse.h>

#include "kernels/cuda/runtime.cuh"

namespace bdd::cuda {

// Adds up a vector's entries by the rows of a 0/1 matrix, with cuSPARSE's deterministic SpMV.
class RowSums {
 public:
  explicit RowSums(const Stream& stream);

  // The spans must stay in place until the next call. The work buffer is kept.
  void bind(Span<int> row_starts, Span<int> columns, Span<float> ones, Span<float> input,
            Span<float> sums);
  void run() const;

 private:
  Owned<cusparseHandle_t, cusparseDestroy> handle_;
  Owned<cusparseSpMatDescr_t, cusparseDestroySpMat> matrix_;
  Owned<cusparseDnVecDescr_t, cusparseDestroyDnVec> input_, sums_;
  Arena arena_;
  Span<char> buffer_;
};

}  // namespace bdd::cuda
