/// The exceptions that the library throws on purpose.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <stdexcept>
#include <string>

namespace meancycle {

/// The base of every error about a caller's input or request.
class error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One edge is at fault: an endpoint out of range, a negative time, a NaN.
class invalid_edge : public error {
 public:
  invalid_edge(std::size_t position, const std::string& cause)
      : error(std::string("edge ").append(std::to_string(position)).append(": ").append(cause)),
        position_(position) {}

  /// The edge's position in the input.
  [[nodiscard]] std::size_t position() const noexcept { return position_; }

 private:
  std::size_t position_;
};

/// The chosen solver does not solve this kind of problem.
class unsupported_problem : public error {
 public:
  using error::error;
};

/// The request is past a stated limit of size, memory or range.
class limit_exceeded : public error {
 public:
  using error::error;
};

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"
