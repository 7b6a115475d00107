#pragma once

#include <stdexcept>

namespace bdd {

/// Base of everything the library throws. Outcomes such as `infeasible` are statuses instead.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file, problem or option is not valid. The message names the place and the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A file or folder cannot be written. What it held before is left as it was.
class OutputError : public Error {
 public:
  using Error::Error;
};

/// The chosen device cannot be used.
class DeviceError : public Error {
 public:
  using Error::Error;
};

}  // namespace bdd
