#include <string>

#include "kernels/cuda/row_sums.cuh"

namespace bdd::cuda {
namespace {

const float kOne = 1, kZero = 0;

void check_sparse(cusparseStatus_t status, const char* call) {
  if (status == CUSPARSE_STATUS_SUCCESS) return;
  if (status == CUSPARSE_STATUS_ALLOC_FAILED) check(cudaErrorMemoryAllocation, call);
  throw GpuFailure(std::string("the GPU failed in ") + call + ": " +
                   cusparseGetErrorString(status));
}
#define BDD_CUSPARSE(function, ...) check_sparse(function(__VA_ARGS__), #function)

cusparseDnVecDescr_t describe(Span<float> vector) {
  cusparseDnVecDescr_t descriptor = nullptr;
  BDD_CUSPARSE(cusparseCreateDnVec, &descriptor, vector.size, vector.data, CUDA_R_32F);
  return descriptor;
}

}  // namespace

RowSums::RowSums(const Stream& stream) {
  cusparseHandle_t handle = nullptr;
  BDD_CUSPARSE(cusparseCreate, &handle);
  handle_.reset(handle);
  BDD_CUSPARSE(cusparseSetStream, handle, stream.get());
}

void RowSums::bind(Span<int> row_starts, Span<int> columns, Span<float> ones, Span<float> input,
                   Span<float> sums) {
  cusparseSpMatDescr_t matrix = nullptr;
  BDD_CUSPARSE(cusparseCreateCsr, &matrix, sums.size, input.size, columns.size, row_starts.data,
               columns.data, ones.data, CUSPARSE_INDEX_32I, CUSPARSE_INDEX_32I,
               CUSPARSE_INDEX_BASE_ZERO, CUDA_R_32F);
  matrix_.reset(matrix);
  input_.reset(describe(input));
  sums_.reset(describe(sums));
  std::size_t bytes = 0;
  BDD_CUSPARSE(cusparseSpMV_bufferSize, handle_.get(), CUSPARSE_OPERATION_NON_TRANSPOSE, &kOne,
               matrix, input_.get(), &kZero, sums_.get(), CUDA_R_32F, CUSPARSE_SPMV_CSR_ALG2,
               &bytes);
  arena_.fit(buffer_, divide_up<std::size_t>(bytes + 1, 256) * 256);
}

void RowSums::run() const {
  BDD_CUSPARSE(cusparseSpMV, handle_.get(), CUSPARSE_OPERATION_NON_TRANSPOSE, &kOne, matrix_.get(),
               input_.get(), &kZero, sums_.get(), CUDA_R_32F, CUSPARSE_SPMV_CSR_ALG2, buffer_.data);
}

}  // namespace bdd::cuda
