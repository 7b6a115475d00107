// cuSPARSE's CSR product, which also checks all that the real one takes on trust.
#include <cusparse.h>

#include "tests/emulator/machine.hpp"

struct cusparseContext {
  cudaStream_t stream = nullptr;
};

struct cusparseSpMatDescr {
  std::int64_t rows, columns, entries;
  const int *row_starts, *column_indices;
  const void* values;
  cudaDataType type;
};

struct cusparseDnVecDescr {
  std::int64_t size;
  void* values;
  cudaDataType type;
};

using namespace emulator;

namespace {

cusparseStatus_t status_of(cudaError_t error) {
  if (error == cudaSuccess) return CUSPARSE_STATUS_SUCCESS;
  return error == cudaErrorMemoryAllocation ? CUSPARSE_STATUS_ALLOC_FAILED
                                            : CUSPARSE_STATUS_EXECUTION_FAILED;
}

std::size_t buffer_bytes(const cusparseSpMatDescr& matrix) { return 64 + matrix.entries / 8; }

template <class Number>
void multiply(const cusparseSpMatDescr& a, Number alpha, const Number* x, Number beta, Number* y) {
  if (a.row_starts[0] != 0 || a.row_starts[a.rows] != a.entries) violation("bad CSR row starts");
  for (std::int64_t row = 0; row < a.rows; ++row) {
    Number sum = 0;
    for (int at = a.row_starts[row], last = -1; at < a.row_starts[row + 1]; ++at) {
      if (a.column_indices[at] <= last || a.column_indices[at] >= a.columns) {
        violation("CSR columns are unsorted or out of range");
      }
      sum += static_cast<const Number*>(a.values)[at] * x[last = a.column_indices[at]];
    }
    y[row] = alpha * sum + beta * y[row];  // Even with a beta of 0, y must hold numbers.
  }
}

template <class Object>
cusparseStatus_t release(const Call& call, Object* object) {
  destroy(object);
  return status_of(call.error);
}

}  // namespace

const char* cusparseGetErrorString(cusparseStatus_t /*status*/) { return "an emulated fault"; }

cusparseStatus_t cusparseCreate(cusparseHandle_t* handle) {
  const Call call;
  if (call.error == cudaSuccess) *handle = create<cusparseContext>("a cuSPARSE handle");
  return status_of(call.error);
}

cusparseStatus_t cusparseSetStream(cusparseHandle_t handle, cudaStream_t stream) {
  const Call call;
  handle->stream = stream;
  return status_of(call.error);
}

cusparseStatus_t cusparseCreateCsr(cusparseSpMatDescr_t* matrix, std::int64_t rows,
                                   std::int64_t columns, std::int64_t entries, void* row_starts,
                                   void* column_indices, void* values, cusparseIndexType_t,
                                   cusparseIndexType_t, cusparseIndexBase_t, cudaDataType type) {
  const Call call;
  if (call.error != cudaSuccess) return status_of(call.error);
  if (entries > rows * columns) violation("more entries than the matrix has room for");
  *matrix = create<cusparseSpMatDescr>("a sparse matrix",
                                       {rows, columns, entries, static_cast<int*>(row_starts),
                                        static_cast<int*>(column_indices), values, type});
  return CUSPARSE_STATUS_SUCCESS;
}

cusparseStatus_t cusparseCreateDnVec(cusparseDnVecDescr_t* vector, std::int64_t size, void* values,
                                     cudaDataType type) {
  const Call call;
  if (call.error != cudaSuccess) return status_of(call.error);
  *vector = create<cusparseDnVecDescr>("a dense vector", {size, values, type});
  return CUSPARSE_STATUS_SUCCESS;
}

cusparseStatus_t cusparseDestroy(cusparseHandle_t handle) { return release(Call(), handle); }
cusparseStatus_t cusparseDestroySpMat(cusparseSpMatDescr_t matrix) {
  return release(Call(), matrix);
}
cusparseStatus_t cusparseDestroyDnVec(cusparseDnVecDescr_t vector) {
  return release(Call(), vector);
}

cusparseStatus_t cusparseSpMV_bufferSize(cusparseHandle_t, cusparseOperation_t, const void*,
                                         cusparseSpMatDescr_t matrix, cusparseDnVecDescr_t,
                                         const void*, cusparseDnVecDescr_t, cudaDataType,
                                         cusparseSpMVAlg_t, std::size_t* bytes) {
  const Call call;
  *bytes = buffer_bytes(*matrix);
  return status_of(call.error);
}

cusparseStatus_t cusparseSpMV(cusparseHandle_t handle, cusparseOperation_t, const void* alpha,
                              cusparseSpMatDescr_t matrix, cusparseDnVecDescr_t x, const void* beta,
                              cusparseDnVecDescr_t y, cudaDataType type,
                              cusparseSpMVAlg_t algorithm, void* buffer) {
  const Call call;
  if (call.error != cudaSuccess) return status_of(call.error);
  for (const void* object : std::initializer_list<const void*>{handle, matrix, x, y}) {
    require_alive(object);
  }
  if (x->size != matrix->columns || y->size != matrix->rows) violation("SpMV sizes do not match");
  if (algorithm == CUSPARSE_SPMV_CSR_ALG2 && (matrix->rows == 1 || matrix->columns == 1))
    violation("ALG2 is wrong for one row or one column");
  require_device_range(matrix->row_starts, (matrix->rows + 1) * sizeof(int));
  require_device_range(matrix->column_indices, matrix->entries * sizeof(int));
  if (matrix->type != type || x->type != type || y->type != type)
    violation("SpMV types do not match");
  require_device_range(buffer, buffer_bytes(*matrix));
  const auto enqueue = [&](auto zero) {
    using Number = decltype(zero);
    require_device_range(matrix->values, matrix->entries * sizeof(Number));
    require_device_range(x->values, x->size * sizeof(Number));
    require_device_range(y->values, y->size * sizeof(Number));
    return push(handle->stream,
                [a = *matrix, scale = *static_cast<const Number*>(alpha),
                 in = static_cast<Number*>(x->values), keep = *static_cast<const Number*>(beta),
                 out = static_cast<Number*>(y->values)] { multiply(a, scale, in, keep, out); });
  };
  return status_of(type == CUDA_R_32F ? enqueue(0.0F) : enqueue(0.0));
}
