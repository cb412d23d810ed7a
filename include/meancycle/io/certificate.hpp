/// A result and its proof as JSON, to be checked later or elsewhere, without solving.
///
/// It speaks in the file's names and units, so it holds for the same edges in any format.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <istream>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <type_traits>
#include <unordered_map>
#include <variant>
#include <vector>

#include "meancycle/analysis/verify.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/io/detail/certificate_format.hpp"
#include "meancycle/io/detail/number.hpp"
#include "meancycle/io/numbers.hpp"
#include "meancycle/paths/retime.hpp"

namespace meancycle::io {

/// Whether a certificate holds, and what it claims.
struct certificate_verdict : verdict {
  meancycle::status status = meancycle::status::acyclic;
  meancycle::objective objective = meancycle::objective::max_mean;
  std::optional<fraction<>> value{};  ///< In the file's units.
};

namespace detail {

template <class TextOf>
void write_array(std::ostream& out, std::string_view name, std::size_t count, TextOf text_of) {
  if (count == 0 && name != "names") return;
  out << ",\n  \"" << name << "\": [";
  for (vertex_id i = 0; i < count; ++i) out << (i == 0 ? "" : ", ") << text_of(i);
  out << ']';
}

/// Restates a stored certificate as a result for the file's stored edges.
template <class W>
class restated_certificate {
 public:
  restated_certificate(const graph_file& file, const stored_certificate& stored)
      : file_(file), stored_(stored), units_(file, stored.objective) {
    claim.status = stored.status;
    claim.objective = stored.objective;
    claim.edges = stored.edges;
    if (!match_vertices()) {
      fault = "the certificate's vertices are not the graph's";
    } else if (stored.status == status::optimal ? !restate_mean() : stored.value.has_value()) {
      fault = "the value is not the cycle's";
    }
  }

  result<W> claim;
  std::string fault;

 private:
  bool match_vertices() {
    const std::size_t n = file_.vertex_count;
    if (stored_.names.size() != n) return false;
    std::vector<vertex_id> place(n);  // Of each of the file's vertices in `names`.
    std::unordered_map<std::string_view, vertex_id> moved;
    for (vertex_id v = 0; v < n; ++v) {
      if (stored_.names[v] != file_.names[v]) moved.emplace(stored_.names[v], v);
    }
    std::unordered_map<std::string_view, vertex_id> on_cycle;
    for (const std::string& name : stored_.cycle) on_cycle.emplace(name, UINT32_MAX);
    for (vertex_id v = 0; v < n; ++v) {
      const std::string name = file_.names[v];
      const auto found = moved.find(name);
      if (found == moved.end() && stored_.names[v] != name) return false;
      place[v] = found == moved.end() ? v : found->second;
      if (const auto step = on_cycle.find(name); step != on_cycle.end()) step->second = v;
    }
    for (const std::string& name : stored_.cycle) claim.vertices.push_back(on_cycle[name]);
    restate_proof(place);
    return true;
  }

  /// A list of the wrong length is left out, and `verify` then misses it.
  void restate_proof(const std::vector<vertex_id>& place) {
    if (stored_.levels.size() == place.size()) {
      for (const vertex_id i : place) claim.levels.push_back(stored_.levels[i]);
    }
    if (stored_.potentials.size() != place.size()) return;
    meancycle::detail::assign_zeros(claim.potentials, place.size());
    meancycle::detail::set_unit(claim.potentials, stored_.unit / units_.weight);
    for (std::size_t v = 0; v < place.size(); ++v) {
      meancycle::detail::set_multiple(claim.potentials, v, stored_.potentials[place[v]]);
    }
  }

  bool restate_mean() {
    return stored_.value && restate(*stored_.value, claim.mean) &&
           restate(stored_.lower.value_or(*stored_.value), claim.lower) &&
           restate(stored_.upper.value_or(*stored_.value), claim.upper);
  }
  bool restate(const fraction<>& value, fraction<>& out) const {
    out = value / units_.mean;
    return true;
  }
  bool restate(const fraction<>& value, double& out) const {
    out = static_cast<double>(value);
    return is_finite(out) && to_fraction(out) == value;
  }

  const graph_file& file_;
  const stored_certificate& stored_;
  file_units units_;
};

/// Times may be negative. A mean does without them, and a ratio has them shifted.
template <class Edge>
digraph<decltype(Edge::weight)> graph_for(objective goal, const graph_file& file,
                                          const std::vector<Edge>& edges) {
  using W = decltype(Edge::weight);
  if (is_ratio(goal)) return retime(file.vertex_count, edges);
  std::vector<edge<W>> untimed;
  untimed.reserve(edges.size());
  for (const Edge& next : edges) untimed.push_back({next.from, next.to, next.weight});
  return digraph<W>(file.vertex_count, untimed);
}

}  // namespace detail

/// `answer` must be for `digraph(file.vertex_count, edges)` of the file's edges, or for `retime` of
/// the same if a time is negative. Throws `error` if
/// it was cancelled. O(n + m).
template <class W>
requires std::same_as<W, std::int64_t> || std::same_as<W, double>
void write_certificate(std::ostream& out, const graph_file& file, const result<W>& answer) {
  using detail::write_array;
  if (answer.status == status::cancelled) throw error("a cancelled solve has no certificate");
  const file_units units(file, answer.objective);
  const auto field = [&](std::string_view name, std::string_view text) {
    out << ",\n  \"" << name << "\": \"" << text << '"';
  };
  const auto name = [&](vertex_id v) { return json_string(file.names[v]); };
  out << "{\n  \"format\": \"" << detail::certificate_format
      << "\",\n  \"version\": " << detail::certificate_version;
  field("graph", detail::fingerprint(file, answer.objective).text());
  field("objective", name_of(answer.objective));
  field("status", name_of(answer.status));
  if constexpr (std::same_as<W, double>) {
    if (answer) {
      field("value", to_fraction(answer.mean).to_string());
      field("lower", to_fraction(answer.lower).to_string());
      field("upper", to_fraction(answer.upper).to_string());
    }
  } else if (answer) {
    field("value", (answer.mean * units.mean).to_string());
  }
  const std::size_t length = answer.edges.size();
  write_array(out, "cycle", length, [&](vertex_id i) { return name(answer.vertices[i]); });
  write_array(out, "edges", length, [&](vertex_id i) { return std::to_string(answer.edges[i]); });
  write_array(out, "names", file.vertex_count, name);
  if (!answer.potentials.empty())
    field("unit", (answer.potentials.unit() * units.weight).to_string());
  write_array(out, "potentials", answer.potentials.size(),
              [&](vertex_id v) { return '"' + answer.potentials.multiple(v).to_string() + '"'; });
  write_array(out, "levels", answer.levels.size(),
              [&](vertex_id v) { return std::to_string(answer.levels[v]); });
  out << "\n}\n";
}

/// Checks the proof with `verify`, and that it was written for these edges. Throws `read_error`,
/// naming `source`, if the stream holds no certificate that this release can read. O(n + m).
[[nodiscard]] inline certificate_verdict verify_certificate(
    std::istream& in, const graph_file& file, const std::string& source = "<certificate>") {
  const detail::stored_certificate stored = detail::certificate_reader(in, source).run();
  verdict outcome = std::visit(
      [&](const auto& edges) -> verdict {
        using weight = decltype(edges[0].weight);
        if constexpr (detail::has_fast_math && std::is_floating_point_v<weight>) {
          throw unsupported_problem("floating weights cannot be verified under -ffast-math");
        } else {
          const detail::restated_certificate<weight> restated(file, stored);
          if (!restated.fault.empty()) return verdict{restated.fault};
          return verify(detail::graph_for(stored.objective, file, edges), restated.claim);
        }
      },
      file.edges);
  if (outcome && stored.graph != detail::fingerprint(file, stored.objective).text()) {
    outcome.fault = "the certificate was written for another graph";
  }
  return {outcome, stored.status, stored.objective, stored.value};
}

}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"
