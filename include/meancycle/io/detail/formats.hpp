/// The table of formats: how each is known, and who reads it. The first that fits is taken.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "meancycle/io/detail/dimacs.hpp"
#include "meancycle/io/detail/document_formats.hpp"
#include "meancycle/io/detail/edge_table.hpp"
#include "meancycle/io/detail/foreign_formats.hpp"
#include "meancycle/io/detail/konect.hpp"
#include "meancycle/io/detail/lgf.hpp"
#include "meancycle/io/detail/matrix.hpp"
#include "meancycle/io/detail/matrix_market.hpp"
#include "meancycle/io/detail/teg.hpp"

namespace meancycle::io::detail {

/// A reader starts at the input's next line, and throws `line_fault`.
using format_reader = void (*)(line_reader&, const read_options&, graph_file&);
using recogniser = bool (*)(std::string_view head, const read_options&);

enum format_trait : unsigned {
  takes_columns = 1,
  takes_delimiter = 2,  // And --decimal.
  has_vertex_attributes = 4,
  has_named_columns = 8,
  has_long_lines = 16,  // It is known by its first bytes, and read whole.
};

struct format_entry {
  file_format format;  // `automatic` where there is no reader, but a refusal.
  const char* name;    // Or the refusal.
  recogniser fits;
  format_reader read = nullptr;  // `read_file` brings those that need a library.
  unsigned traits = 0;
};

template <bool (*LooksLike)(std::string_view)>
bool by_text(std::string_view head, const read_options& /*options*/) {
  return LooksLike(head);
}

inline bool looks_like_sdf3(std::string_view head) { return xml_root_of(head) == "sdf3"; }
inline bool looks_like_gexf(std::string_view head) { return xml_root_of(head) == "gexf"; }
inline bool looks_like_workbook(std::string_view head) { return xml_root_of(head) == "Workbook"; }
inline bool looks_like_xml(std::string_view head) { return !xml_root_of(head).empty(); }
inline bool never(std::string_view /*head*/) { return false; }

inline bool looks_like_matrix(std::string_view head, const read_options& options) {
  return odds_of_matrix(head_of(head, 0, options)) >= matrix_odds::likely;
}

inline const auto& known_formats() {
  using enum file_format;
  constexpr unsigned attributes = takes_columns | has_named_columns | has_vertex_attributes;
  constexpr unsigned document = attributes | has_long_lines;
  constexpr unsigned table = takes_columns | takes_delimiter;
  static constexpr std::array<format_entry, 19> entries{{
      {automatic, sdf3_refusal, by_text<looks_like_sdf3>, nullptr, has_long_lines},
      {automatic, workbook_refusal, by_text<looks_like_workbook>, nullptr, has_long_lines},
      {automatic,
       "this is GEXF: export it as GraphML from Gephi, or convert it with networkx: "
       "write_graphml(read_gexf(IN), OUT)",
       by_text<looks_like_gexf>, nullptr, has_long_lines},
      {graphml, "GraphML", by_text<looks_like_xml>, nullptr, document},
      {dot, "DOT", by_text<looks_like_dot>, nullptr, document},
      {node_link, "node-link JSON", by_text<looks_like_json_object>, nullptr, document},
      {automatic,
       "this is GML: convert it with networkx: write_graphml(read_gml(IN, label='id'), OUT)",
       by_text<looks_like_gml>, nullptr, has_long_lines},
      {automatic, "this is Pajek: convert it with networkx: write_graphml(read_pajek(IN), OUT)",
       by_text<looks_like_pajek>},
      {automatic,
       "this is TSPLIB: save its distances alone as a square matrix, a row to a line, and give the "
       "number on its diagonal to --absent",
       by_text<looks_like_tsplib>},
      {automatic, flow_refusal, by_text<looks_like_flow_problem>},
      {automatic, brackets_refusal, by_text<looks_like_nested_list>, nullptr, has_long_lines},
      {matrix_market, "Matrix Market", by_text<looks_like_matrix_market>, read_matrix_market},
      {konect, "KONECT", by_text<looks_like_konect>, read_konect, table},
      {lgf, "LGF", by_text<looks_like_lgf>, read_lgf, attributes},
      {teg, "timed event graph", by_text<looks_like_teg>, read_teg},
      {dimacs, "DIMACS", by_text<looks_like_dimacs>, read_dimacs},
      {matrix, "matrix", looks_like_matrix, read_matrix, takes_delimiter},
      // All else is a table, whose reader finds out which.
      {csv, "CSV", by_text<never>, read_edge_table, table | has_named_columns},
      {plain, "plain list", by_text<never>, read_edge_table, table | has_named_columns},
  }};
  return entries;
}

inline const format_entry& entry_of(file_format format) {
  const auto& entries = known_formats();
  return *std::find_if(entries.begin(), entries.end() - 1,
                       [&](const format_entry& e) { return e.format == format; });
}

/// The format that is given, or else the first that fits and has these traits. It is `automatic`
/// if there is none. Throws at a format that is refused.
inline file_format format_of(std::string_view head, const read_options& options,
                             unsigned traits = 0) {
  if (options.format != file_format::automatic) return options.format;
  if (looks_like_bracket_matrix(head, options)) return file_format::matrix;
  for (const format_entry& entry : known_formats()) {
    if ((entry.traits & traits) != traits || !entry.fits(head, options)) continue;
    if (entry.format == file_format::automatic) throw line_fault(entry.name, options.skip + 1);
    return entry.format;
  }
  return file_format::automatic;
}

/// Throws if a flag would have no effect on this format.
inline void check_flags(const format_entry& entry, const read_options& options) {
  const auto check = [&](bool is_given, format_trait trait, const char* flag, const char* remedy) {
    if (!is_given || (entry.traits & trait) != 0) return;
    const bool is_table = entry.read == read_edge_table;
    throw line_fault(std::string(flag) + ", but this is read as " +
                         (is_table ? "a list of edges" : entry.name) + remedy,
                     options.skip + 1);
  };
  // Only DIMACS can be a list in disguise. Other formats would be misread as one.
  const char* const as_table =
      entry.format == file_format::dimacs ? ": if it is a table, add --format plain" : "";
  check(!options.columns.empty(), takes_columns, "--columns is for tables and attributes",
        as_table);
  check(options.delimiter || options.decimal == ',', takes_delimiter,
        "--delimiter and --decimal are for tables and matrices", as_table);
  check(!options.ends.empty() || !options.weight.empty() || !options.time.empty() ||
            fee_is_column(options),
        has_named_columns,
        "--ends, --weight, --time and --fee NAME are for columns and attributes with names",
        as_table);
  check(!options.vertex_weight.empty() || !options.names.empty(), has_vertex_attributes,
        "--vertex-weight and --names are for DOT, GraphML, JSON and LGF", "");
}

}  // namespace meancycle::io::detail
