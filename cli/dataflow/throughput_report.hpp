/// What `throughput` prints: text, JSON or a drawing.
#pragma once

#include <string>

#include "meancycle/dataflow/model.hpp"
#include "meancycle/dataflow/result.hpp"

namespace meancycle::cli {

struct throughput_report {
  dataflow::model model;
  dataflow::result found{};
  bool verified = false;
  std::string fault{};  ///< Why verification failed, if it did.

  [[nodiscard]] bool was_stopped() const {
    return found.status == dataflow::status::cancelled ||
           found.status == dataflow::status::too_large;
  }
};

/// The period, or why there is none.
std::string period_text(const throughput_report& report);

/// These write to standard output.
void print_throughput_text(const throughput_report& report);
void print_throughput_json(const throughput_report& report);
void draw_model(const throughput_report& report);

}  // namespace meancycle::cli
