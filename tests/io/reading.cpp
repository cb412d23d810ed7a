#include "io/reading.hpp"

#include <cstdint>
#include <variant>

#include "meancycle/io/numbers.hpp"
#include "meancycle/io/read.hpp"
#include "meancycle/io/write.hpp"

namespace {

std::string text_of(std::int64_t stored, int scale, std::int64_t divisor) {
  if (divisor != 1) {
    const auto value = meancycle::fraction<>(stored, divisor) * io::detail::power_of_ten(-scale);
    io::detail::number decimal;
    const std::string text = io::decimal_text(value);
    if (io::detail::parse_decimal(text, decimal) != io::detail::number_fault::none) return text;
    return text_of(decimal.digits, -decimal.exponent, 1);
  }
  for (; scale > 0 && stored % 10 == 0; --scale) stored /= 10;
  return std::to_string(stored) + (scale == 0 ? "" : 'e' + std::to_string(-scale));
}

std::string text_of(double value, int /*scale*/, std::int64_t /*divisor*/) {
  std::string text = "~";
  io::detail::append_number(text, value);
  return text;
}

}  // namespace

io::graph_file parsed(std::string_view text, const io::read_options& options) {
  return io::parse_graph(text, options, "f");
}

std::string outcome(std::string_view text, const io::read_options& options) try {
  const io::graph_file file = parsed(text, options);
  std::string out;
  std::visit(
      [&](const auto& edges) {
        for (const auto& e : edges) {
          out += (out.empty() ? "" : ", ") + file.names[e.from] + '>' + file.names[e.to] + ' ' +
                 text_of(e.weight, file.weight_scale, file.weight_divisor);
          if constexpr (requires { e.time; })
            out += " /" + text_of(e.time, file.time_scale, file.time_divisor);
        }
      },
      file.edges);
  return out;
} catch (const io::read_error& fault) {
  return fault.what();
}

std::string refused_on(std::string_view text, std::string_view cause,
                       const io::read_options& options) {
  const std::string what = outcome(text, options);
  if (!what.starts_with("f:") || what.find(cause) == std::string::npos) return "got " + what;
  return what.substr(2, what.find(':', 2) - 2);
}

std::string notes_on(std::string_view text, const io::read_options& options) {
  std::string all;
  for (const std::string& note : parsed(text, options).notes) all += note + '\n';
  return all;
}

std::string warned_on(std::string_view text, std::string_view remark,
                      const io::read_options& options) {
  for (const std::string& note : parsed(text, options).notes) {
    if (note.find(remark) == std::string::npos) continue;
    return note.starts_with("f: ") ? "0" : note.substr(2, note.find(':', 2) - 2);
  }
  return "got " + notes_on(text, options);
}
