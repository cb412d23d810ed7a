/// What `solve` prints, from plain data, so that every program that solves prints the same.
#pragma once

#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/core/fraction.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/core/result.hpp"
#include "meancycle/io/rates.hpp"

namespace meancycle::cli {

struct solve_report {
  meancycle::status status = meancycle::status::acyclic;
  meancycle::objective objective = meancycle::objective::max_mean;
  std::string solver = "auto";

  /// The cycle's mean or ratio in the file's units, where it has one. See `set_value`.
  std::optional<double> value;
  std::optional<std::string> exact;
  /// For doubles: the optimum lies between these.
  std::optional<std::pair<double, double>> bounds;

  /// With --product, `value` is a geometric mean, and a cycle has its product.
  bool multiplies = false;
  std::optional<io::cycle_product> product;

  std::string input;  ///< How the file was understood.
  std::vector<std::string> cycle;
  std::vector<std::uint64_t> edges;

  bool verified = false;
  std::string fault;  ///< Why verification failed, if it did.

  std::uint64_t vertex_count = 0;
  std::uint64_t edge_count = 0;
  std::uint64_t iterations = 0;
  std::uint64_t edge_scans = 0;

  /// Each stage's name, such as "read", and its seconds.
  std::vector<std::pair<std::string, double>> seconds;
  /// A program's own figures, such as "rounds". Each is a JSON field too.
  std::vector<std::pair<std::string, std::uint64_t>> counts;

  void set_value(double mean) { value = mean; }
  void set_value(const fraction<>& mean) {
    value = static_cast<double>(mean);
    exact = mean.to_string();
  }
};

/// One line of JSON.
void print_json(std::ostream& out, const solve_report& report);

/// A few lines for a person, with a long cycle shortened.
void print_text(std::ostream& out, const solve_report& report);

/// `exit_answer` if the report is verified, and `exit_unproved` otherwise.
int exit_code(const solve_report& report);

/// "a -> b -> a (2 edges)". A long cycle is shortened, and then `if_shortened` follows its count.
std::string describe_cycle(const std::vector<std::string>& cycle,
                           const std::string& if_shortened = "");

/// "maximum mean", "minimum ratio" and so on.
std::string describe(objective goal);

}  // namespace meancycle::cli
