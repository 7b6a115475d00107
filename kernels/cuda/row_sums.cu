#include <string>

#include "kernels/cuda/row_sums.cuh"

namespace bdd::cuda {
namespace {

template <class Number>
const Number kZeroAndOne[] = {0, 1};

void check_sparse(cusparseStatus_t status, const char* call) {
  if (status == CUSPARSE_STATUS_SUCCESS) return;
  if (status == CUSPARSE_STATUS_ALLOC_FAILED) check(cudaErrorMemoryAllocation, call);
  throw GpuFailure(std::string("the GPU failed in ") + call + ": " +
                   cusparseGetErrorString(status));
}
#define BDD_CUSPARSE(function, ...) check_sparse(function(__VA_ARGS__), #function)

template <class Number>
cusparseDnVecDescr_t describe(Span<Number> vector, cudaDataType type) {
  cusparseDnVecDescr_t descriptor = nullptr;
  BDD_CUSPARSE(cusparseCreateDnVec, &descriptor, vector.size, vector.data, type);
  return descriptor;
}

}  // namespace

RowSums::RowSums(const Stream& stream) {
  cusparseHandle_t handle = nullptr;
  BDD_CUSPARSE(cusparseCreate, &handle);
  handle_.reset(handle);
  BDD_CUSPARSE(cusparseSetStream, handle, stream.get());
}

template <class Number>
void RowSums::bind(Span<int> row_starts, Span<int> columns, Span<Number> ones, Span<Number> input,
                   Span<Number> sums) {
  type_ = std::is_same_v<Number, float> ? CUDA_R_32F : CUDA_R_64F;
  // Only the second algorithm gives the same bits in every run. But in CUDA 12 it is wrong for one
  // row, and one column is in doubt later too (cuOpt's pull requests 735 and 1856).
  algorithm_ = sums.size == 1 || input.size == 1 ? CUSPARSE_SPMV_CSR_ALG1 : CUSPARSE_SPMV_CSR_ALG2;
  zero_ = &kZeroAndOne<Number>[0];
  one_ = &kZeroAndOne<Number>[1];
  cusparseSpMatDescr_t matrix = nullptr;
  BDD_CUSPARSE(cusparseCreateCsr, &matrix, sums.size, input.size, columns.size, row_starts.data,
               columns.data, ones.data, CUSPARSE_INDEX_32I, CUSPARSE_INDEX_32I,
               CUSPARSE_INDEX_BASE_ZERO, type_);
  matrix_.reset(matrix);
  input_.reset(describe(input, type_));
  sums_.reset(describe(sums, type_));
  std::size_t bytes = 0;
  BDD_CUSPARSE(cusparseSpMV_bufferSize, handle_.get(), CUSPARSE_OPERATION_NON_TRANSPOSE, one_,
               matrix, input_.get(), zero_, sums_.get(), type_, algorithm_, &bytes);
  arena_.fit(buffer_, divide_up<std::size_t>(bytes + 1, 256) * 256);
}

template void RowSums::bind(Span<int>, Span<int>, Span<float>, Span<float>, Span<float>);
template void RowSums::bind(Span<int>, Span<int>, Span<double>, Span<double>, Span<double>);

void RowSums::run() const {
  BDD_CUSPARSE(cusparseSpMV, handle_.get(), CUSPARSE_OPERATION_NON_TRANSPOSE, one_, matrix_.get(),
               input_.get(), zero_, sums_.get(), type_, algorithm_, buffer_.data);
}

}  // namespace bdd::cuda
