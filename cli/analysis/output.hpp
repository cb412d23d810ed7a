/// Tables for people and JSON for programs, written row by row since they have a row a vertex.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "meancycle/core/result.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::cli {

using table_row = std::vector<std::string>;

/// Prints aligned columns. A table of more than 40 rows is cut short if it goes to a terminal.
void print_table(const table_row& headings, std::size_t rows,
                 const std::function<table_row(std::size_t)>& row_at);

/// A vertex's name, safe for a terminal or as a JSON string.
std::string shown_name(const io::graph_file& file, vertex_id v);
std::string shown_name(const std::string& name);
std::string json_name(const io::graph_file& file, vertex_id v);

/// value * unit as a JSON string, or null.
std::string json_fraction(const std::optional<fraction<>>& value, const fraction<>& unit);

/// Opens the JSON object, with the fields that every analysis has.
void begin_json(const io::graph_file& file, status outcome, objective goal);

/// Prints `[item, item, ...]`, where `print_item(i)` prints one.
void print_json_array(std::size_t count, const std::function<void(std::size_t)>& print_item);

/// Prints `, "name": ` for the next field of an open object.
void json_key(std::string_view name);

}  // namespace meancycle::cli
