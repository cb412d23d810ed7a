/// What `buffers` prints: text, JSON or a plot of the front.
#pragma once

#include <ostream>

#include "meancycle/dataflow/sizing.hpp"

namespace meancycle::cli {

struct buffers_report {
  const dataflow::model& model;
  const dataflow::sizing_options& asked;
  const dataflow::sizing_result& found;

  [[nodiscard]] bool is_weighted() const {
    for (std::size_t c = 0; c < asked.rules.size(); ++c) {
      if (asked.rules[c].weight != 1 && model.channels[c].from != model.channels[c].to) return true;
    }
    return false;
  }
};

/// These write to standard output.
void print_buffers_text(const buffers_report& report);
void print_buffers_json(const buffers_report& report);

/// An SVG plot of the period against the total. The front must have a point.
void plot_front(std::ostream& out, const buffers_report& report);

}  // namespace meancycle::cli
