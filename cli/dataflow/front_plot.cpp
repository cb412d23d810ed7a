/// A front as an SVG plot: a staircase of the least period against the total capacity.
#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

#include "dataflow/buffers_report.hpp"

namespace meancycle::cli {
namespace {

/// A scale from one round value to another.
class plot_axis {
 public:
  plot_axis(double least, double most, double least_step, double first_pixel, double last_pixel)
      : first_pixel_(first_pixel), last_pixel_(last_pixel) {
    constexpr double most_steps = 6;
    const double span = most > least ? most - least : std::max(most, 1.0);
    const double rough = std::max(span / most_steps, least_step);
    const double power = std::pow(10.0, std::floor(std::log10(rough)));
    step_ = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    first_ = std::floor(least / step_) * step_;
    steps_ = static_cast<int>((most - first_) / step_) + 1;
  }

  [[nodiscard]] double pixel(double value) const {
    return first_pixel_ + (value - first_) / (step_ * steps_) * (last_pixel_ - first_pixel_);
  }

  /// Calls `visit(pixel, label)` for each round value.
  template <class Visit>
  void for_each_tick(Visit visit) const {
    for (int k = 0; k <= steps_; ++k) {
      std::ostringstream label;
      label << std::setprecision(12) << first_ + k * step_;
      visit(pixel(first_ + k * step_), label.str());
    }
  }

 private:
  double first_pixel_;
  double last_pixel_;
  double step_;
  double first_;
  int steps_;
};

}  // namespace

void plot_front(std::ostream& out, const buffers_report& report) {
  constexpr double left = 120;
  constexpr double right = 680;
  constexpr double top = 50;
  constexpr double bottom = 390;
  const std::vector<dataflow::sizing>& front = report.found.front;
  const auto total = [](const dataflow::sizing& point) { return static_cast<double>(point.total); };
  const auto period = [](const dataflow::sizing& point) {
    return static_cast<double>(point.period);
  };
  constexpr double widest = 1e300;
  if (period(front.front()) > widest) throw error("the periods are too large to plot");
  const plot_axis across(total(front.front()), total(front.back()), 1, left, right);
  const plot_axis up(0, period(front.front()), 1 / widest, bottom, top);

  out << std::fixed << std::setprecision(1)
      << R"(<svg xmlns="http://www.w3.org/2000/svg" width="720" height="450" viewBox="0 0 720 450" )"
      << R"(font-family="sans-serif" font-size="13" text-anchor="middle">)" << '\n'
      << R"(<rect width="720" height="450" fill="white"/>)" << '\n';
  const auto text = [&](double x, double y, const std::string& words, const char* style = "") {
    out << "<text x=\"" << x << "\" y=\"" << y << '"' << style << '>' << words << "</text>\n";
  };
  const auto rule = [&](double x, double y, char direction, double end) {
    out << "<path d=\"M" << x << ' ' << y << direction << end << "\" stroke=\"#ddd\"/>\n";
  };
  const bool is_complete = report.found.status == dataflow::sizing_status::optimal;
  text(400, 26,
       is_complete ? "The least period for each total capacity"
                   : "The best periods found before the search was stopped",
       R"( font-size="16")");
  text(400, 435, report.is_weighted() ? "total capacity, weighted" : "total capacity, in tokens");
  text(-220, 20, "period", " transform=\"rotate(-90)\"");
  across.for_each_tick([&](double x, const std::string& label) {
    rule(x, top, 'V', bottom);
    text(x, bottom + 20, label);
  });
  up.for_each_tick([&](double y, const std::string& label) {
    rule(left, y, 'H', right);
    text(left - 8, y + 4, label, R"( text-anchor="end")");
  });

  out << R"(<path fill="none" stroke="#1f5fa8" stroke-width="1.5" d="M)"
      << across.pixel(total(front.front())) << ' ' << up.pixel(period(front.front()));
  for (const dataflow::sizing& point : front) {
    out << 'H' << across.pixel(total(point)) << 'V' << up.pixel(period(point));
  }
  out << 'H' << right << "\"/>\n";
  // A point that is not proved to be the least is hollow.
  for (const dataflow::sizing& point : front) {
    out << "<circle cx=\"" << across.pixel(total(point)) << "\" cy=\"" << up.pixel(period(point))
        << R"(" r="3" stroke="#1f5fa8" fill=")"
        << (point.lower_bound == point.total ? "#1f5fa8" : "white") << "\"><title>total "
        << point.total << ", period " << point.period << "</title></circle>\n";
  }
  out << "</svg>\n";
}

}  // namespace meancycle::cli
