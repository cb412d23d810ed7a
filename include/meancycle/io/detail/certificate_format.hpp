/// The stored form of a certificate. Every later release must go on reading each version.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/core/result.hpp"
#include "meancycle/io/detail/json_reader.hpp"
#include "meancycle/io/numbers.hpp"

namespace meancycle::io::detail {

inline constexpr std::string_view certificate_format = "meancycle-certificate";
inline constexpr std::uint32_t certificate_version = 1;

/// 64-bit FNV-1a over each edge's names, weight and, for a ratio, time, in the file's order. It
/// tells graphs apart however their files are spelt; it is no defence against forgery.
class fingerprint {
 public:
  fingerprint(const graph_file& file, objective goal) {
    std::visit(
        [&](const auto& edges) {
          for (const auto& next : edges) {
            add_name(file.names[next.from]);
            add_name(file.names[next.to]);
            add_number(next.weight, file.weight_scale, file.weight_divisor);
            if (!is_ratio(goal)) continue;
            if constexpr (requires { next.time; }) {
              add_number(next.time, file.time_scale, file.time_divisor);
            } else {
              add_number(decltype(next.weight){1}, 0, 1);
            }
          }
        },
        file.edges);
  }

  [[nodiscard]] std::string text() const {
    std::string digits;
    for (int shift = 60; shift >= 0; shift -= 4)
      digits += "0123456789abcdef"[(state_ >> shift) & 15U];
    return digits;
  }

 private:
  void add_byte(std::uint64_t byte) { state_ = (state_ ^ (byte & 0xFFU)) * 0x100000001b3U; }
  void add_word(std::uint64_t word) {
    for (unsigned shift = 0; shift < 64; shift += 8) add_byte(word >> shift);
  }
  void add_name(const std::string& name) {
    for (const char c : name) add_byte(static_cast<unsigned char>(c));
    add_byte(0xFF);  // Never part of UTF-8.
  }
  void add_number(double value, int /*scale*/, std::int64_t /*divisor*/) {
    add_word(std::bit_cast<std::uint64_t>(value + 0.0));
  }
  void add_number(std::int64_t digits, int scale, std::int64_t divisor) {
    if (divisor != 1) {
      // 1/4 must count as 0.25 does.
      const std::string text = decimal_text(value_of({digits, -scale}) / divisor);
      number value;
      if (parse_decimal(text, value) != number_fault::none || !value.exact) return add_name(text);
      return add_number(value.digits, -value.exponent, 1);
    }
    std::int64_t exponent = digits == 0 ? 0 : -scale;
    for (; digits != 0 && digits % 10 == 0; digits /= 10) ++exponent;
    add_word(static_cast<std::uint64_t>(digits));
    add_word(static_cast<std::uint64_t>(exponent));
  }

  std::uint64_t state_ = 0xcbf29ce484222325U;
};

/// Numbers are in the file's units. `potentials` and `levels` go with `names`.
struct stored_certificate {
  meancycle::objective objective{};
  meancycle::status status{};
  std::string graph;
  std::optional<fraction<>> value, lower, upper;
  std::vector<std::string> cycle;
  std::vector<edge_id> edges;
  string_list names;
  fraction<> unit = 1;
  std::vector<big_int> potentials;
  std::vector<std::uint32_t> levels;
};

class certificate_reader {
 public:
  certificate_reader(std::istream& in, const std::string& source) : json_(in, source) {}

  stored_certificate run() {
    std::set<std::string> seen;
    json_.object([&](const std::string& name) {
      if (!seen.insert(name).second) json_.fail(excerpt(name) + " is given twice");
      read_field(name);
    });
    json_.finish();
    for (const char* name : {"format", "version", "objective", "status", "graph", "names"}) {
      if (!seen.contains(name))
        json_.fail("not a whole certificate: " + excerpt(name) + " is missing");
    }
    return std::move(read_);
  }

 private:
  void read_field(const std::string& name) {
    if (name == "format") {
      if (json_.string() != certificate_format) json_.fail("not a meancycle certificate");
    } else if (name == "version") {
      if (const std::uint32_t version = index(); version != certificate_version) {
        json_.fail("this release cannot read a certificate of version " + std::to_string(version));
      }
    } else if (name == "objective") {
      constexpr std::array names{name_of(objective::max_mean), name_of(objective::min_mean),
                                 name_of(objective::max_ratio), name_of(objective::min_ratio)};
      read_.objective = static_cast<objective>(choice(names, "objective"));
    } else if (name == "status") {
      constexpr std::array names{name_of(status::optimal), name_of(status::acyclic),
                                 name_of(status::unbounded)};
      read_.status = static_cast<status>(choice(names, "status"));
    } else if (name == "graph") {
      read_.graph = json_.string();
    } else if (name == "value" || name == "lower" || name == "upper") {
      (name == "value" ? read_.value : name == "lower" ? read_.lower : read_.upper) = quotient();
    } else if (name == "unit") {
      read_.unit = quotient();
    } else if (name == "cycle") {
      json_.array([&] { read_.cycle.push_back(json_.string()); });
    } else if (name == "edges") {
      json_.array([&] { read_.edges.push_back(index()); });
    } else if (name == "names") {
      json_.array([&] { read_.names.push_back(json_.string()); });
    } else if (name == "potentials") {
      json_.array([&] { read_.potentials.push_back(whole(json_.scalar())); });
    } else if (name == "levels") {
      json_.array([&] { read_.levels.push_back(index()); });
    } else {
      json_.skip_value();
    }
  }

  template <class Names>
  std::size_t choice(const Names& names, const std::string& what) {
    const std::string text = json_.string();
    const auto found = std::find(names.begin(), names.end(), text);
    if (found == names.end()) json_.fail(excerpt(text) + " is not a known " + what);
    return static_cast<std::size_t>(found - names.begin());
  }

  [[nodiscard]] big_int whole(std::string_view text) const {
    constexpr std::size_t most_digits = 4000;  // A ratio of doubles' exact sums needs under 1,400.
    if (text.size() > most_digits) json_.fail("a number is past the limit of 4000 digits");
    try {
      return big_int(text);
    } catch (const error&) {
      json_.fail(excerpt(text) + " is not a whole number");
    }
  }

  std::uint32_t index() {
    const big_int value = whole(json_.scalar());
    if (value < 0 || value > UINT32_MAX)
      json_.fail(excerpt(value.to_string()) + " is out of range");
    return static_cast<std::uint32_t>(value);
  }

  fraction<> quotient() {
    const std::string text = json_.scalar();
    const std::size_t slash = text.find('/');
    if (slash == std::string::npos) return whole(text);
    const big_int denominator = whole(text.substr(slash + 1));
    if (denominator <= 0) json_.fail(excerpt(text) + " has no denominator above zero");
    return {whole(text.substr(0, slash)), denominator};
  }

  json_reader json_;
  stored_certificate read_;
};

}  // namespace meancycle::io::detail
