// Reading files, the readers' rules for columns, and drawing.

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <compare>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <sstream>
#include <string>
#include <variant>
#include <vector>

#include "arrays.hpp"
#include "meancycle/io/columns.hpp"
#include "meancycle/io/drawing.hpp"
#include "meancycle/io/formats.hpp"
#include "meancycle/io/numbers.hpp"
#include "meancycle/io/rates.hpp"
#include "module.hpp"
#include "watcher.hpp"

namespace bindings {
namespace {

namespace io = mc::io;
using names = std::vector<std::string>;

/// Python has checked each value's type.
io::read_options reading_of(const nb::dict& given) {
  io::read_options made;
  const auto take = [&]<class T>(const char* name, T& field) {
    if (given.contains(name)) field = nb::cast<T>(given[name]);
  };
  std::string format = "auto";
  take("format", format);
  made.format = io::format_named(format).value();
  take("columns", made.columns);
  take("delimiter", made.delimiter);
  take("decimal", made.decimal);
  take("comments", made.comments);
  take("skip", made.skip);
  take("absent", made.absent);
  take("product", made.product);
  take("ends", made.ends);
  take("weight", made.weight);
  take("time", made.time);
  take("vertex_weight", made.vertex_weight);
  take("names", made.names);
  take("fee", made.fee);
  take("transpose", made.transpose);
  return made;
}

nb::tuple describe(const io::graph_file& file) {
  nb::list nodes;
  for (mc::vertex_id v = 0; v < file.vertex_count; ++v) nodes.append(file.names[v]);
  nb::list factors;
  for (std::size_t e = 0; e < file.factors.size(); ++e) {
    factors.append(to_python(io::factor_of(file, e)));
  }
  const io::file_units scale(file, mc::objective::max_ratio);
  return nb::make_tuple(nodes, file.names.are_numbers(),
                        std::visit([](const auto& edges) { return columns_of(edges); }, file.edges),
                        nb::make_tuple(to_python(scale.weight), to_python(scale.time)), factors,
                        file.notes, file.description);
}

nb::tuple read_file(const std::filesystem::path& path, const nb::dict& given,
                    const settings& chosen) {
  watcher watch(chosen);
  io::read_options reading = reading_of(given);
  reading.on_progress = [&] { return watch.goes_on([] { return nb::tuple(); }); };
  return describe(watch.run([&] { return io::read_file(path, reading); }));
}

/// By way of `read_file`, so that the module does not compile the readers a second time.
nb::tuple read_text(const std::string& text, const nb::dict& given, const std::string& source) {
  std::istringstream in(text);
  return describe(io::read_file(in, reading_of(given), source));
}

nb::tuple choose_columns(const names& header, const nb::dict& given) {
  const io::column_choice found = io::choose_columns(header, reading_of(given));
  return nb::make_tuple(found.from, found.to, found.weight, found.time, found.fee, found.ask,
                        found.direction);
}

names notes_on_unused(const names& of_edges, const names& of_vertices, const nb::dict& given) {
  return io::notes_on_unused(of_edges, of_vertices, reading_of(given));
}

names notes_on_matrix(const column<double>& entries, std::size_t order, bool product) {
  return io::notes_on_matrix({entries.data(), entries.size()}, order, product);
}

int compare_product(nb::handle given) {
  std::vector<rational> factors;
  for (const nb::handle factor : given) factors.push_back(to_rational(factor));
  const std::strong_ordering order = io::product_of(factors).against_one;
  return std::is_gt(order) ? 1 : std::is_lt(order) ? -1 : 0;
}

std::string draw(const std::string& title, std::size_t vertex_count, const nb::list& columns,
                 nb::handle vertex_label, nb::handle edge_label) {
  const auto ids = [&](int k) { return to_vector(nb::cast<column<std::uint32_t>>(columns[k])); };
  io::drawing picture{
      .title = title,
      .vertex_count = vertex_count,
      .vertex_label = [&](mc::vertex_id v) { return nb::cast<std::string>(vertex_label(v)); },
      .edge_label = [&](mc::edge_id e) { return nb::cast<std::string>(edge_label(e)); },
      .marked_vertices = ids(2),
      .marked_edges = ids(3),
      .bold_edges = ids(4),
      .hidden_edges = ids(5)};
  const std::vector<mc::vertex_id> targets = ids(1);
  for (const mc::vertex_id source : ids(0)) {
    picture.edges.emplace_back(source, targets.at(picture.edges.size()));
  }
  std::ostringstream text;
  io::write_dot(text, picture);
  return text.str();
}

}  // namespace

void bind_files(nb::module_& module) {
  nb::list formats;
  for (const auto& format : io::format_names) formats.append(to_python(format.first));
  module.attr("FORMATS") = nb::tuple(formats);
  module.def("read_file", read_file);
  module.def("read_text", read_text);
  module.def("choose_columns", choose_columns);
  module.def("notes_on_unused", notes_on_unused);
  module.def("notes_on_matrix", notes_on_matrix);
  module.def("compare_product", compare_product);
  module.def("decimal_text",
             [](nb::handle number) { return io::decimal_text(to_rational(number)); });
  module.def("draw", draw);
}

}  // namespace bindings
