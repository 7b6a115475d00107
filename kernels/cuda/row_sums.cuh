#pragma once

#include <cusparse.h>

#include "kernels/cuda/runtime.cuh"

namespace bdd::cuda {

// Adds up a vector's entries by the rows of a 0/1 matrix, with cuSPARSE's SpMV.
class RowSums {
 public:
  explicit RowSums(const Stream& stream);

  // The spans must stay in place until the next call. The work buffer is kept.
  template <class Number>
  void bind(Span<int> row_starts, Span<int> columns, Span<Number> ones, Span<Number> input,
            Span<Number> sums);
  void run() const;

 private:
  Owned<cusparseHandle_t, cusparseDestroy> handle_;
  Owned<cusparseSpMatDescr_t, cusparseDestroySpMat> matrix_;
  Owned<cusparseDnVecDescr_t, cusparseDestroyDnVec> input_, sums_;
  cusparseSpMVAlg_t algorithm_ = CUSPARSE_SPMV_CSR_ALG2;
  cudaDataType type_ = CUDA_R_32F;
  const void *one_ = nullptr, *zero_ = nullptr;
  Arena arena_;
  Span<char> buffer_;
};

}  // namespace bdd::cuda
