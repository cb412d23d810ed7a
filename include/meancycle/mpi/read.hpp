/// Reads a graph of which each rank sees only its own range of the file's bytes.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/io/detail/read_any.hpp"
#include "meancycle/io/graph_file.hpp"
#include "meancycle/mpi/detail/dimacs_share.hpp"
#include "meancycle/mpi/detail/table_share.hpp"
#include "meancycle/mpi/digraph.hpp"

namespace meancycle::mpi {
namespace detail {

inline edge_share read_share(network& net, const std::filesystem::path& path,
                             const std::string& source, const io::read_options& options) {
  file_share file(net, path);
  line_reader head = file.head();
  std::optional<dimacs_share> dimacs;
  io::detail::table_layout layout;
  bool may_be_matrix = false;
  at_lines_of(head, [&] {
    const io::file_format format = io::detail::open_graph(head, options);
    const io::detail::format_entry& entry = io::detail::entry_of(format);
    io::detail::check_flags(entry, options);
    if (options.product) throw line_fault("ranks take only exact weights, and so no --product");
    if (format == io::file_format::dimacs) {
      if (options.transpose || !options.absent.empty()) {
        throw line_fault("ranks take --transpose and --absent only for tables");
      }
      dimacs.emplace(head);
    } else if (format == io::file_format::plain || format == io::file_format::csv) {
      layout = io::detail::find_layout(head.unread(), head.line(), options);
      may_be_matrix = io::detail::may_be_matrix(head, options) && layout.counts_line == 0;
    } else {
      throw line_fault(std::string("ranks cannot read parts of a ") + entry.name +
                       " file: write its edges as DIMACS, or as lines of FROM TO WEIGHT");
    }
  });
  edge_share share =
      dimacs ? dimacs->read(net, file) : read_table_share(net, file, source, options, layout);
  if (may_be_matrix && options.format == io::file_format::automatic) {
    share.notes.push_back(io::place(source, 0) +
                          ": read as a list of edges, since ranks read no square matrix");
  }
  share.unify_scale(net);
  return share;
}

}  // namespace detail

/// A graph as a file gives it. Its edges' positions count the file's edges from 0.
class graph_file {
 public:
  /// Collective. Every rank must see the same file. If it is bad anywhere, every rank throws the
  /// same `io::read_error`.
  graph_file(MPI_Comm comm, const std::filesystem::path& path, const io::read_options& options = {},
             std::size_t message_limit = max_message_bytes)
      : graph_(detail::digraph_access::unbuilt(comm, message_limit)) {
    const std::u8string utf8 = path.u8string();
    const std::string source(utf8.begin(), utf8.end());
    detail::shard& mine = detail::digraph_access::shard_of(graph_);
    try {
      mine.net.together([&] {
        detail::edge_share share = detail::read_share(mine.net, path, source, options);
        mine.build(share.edges);
        weight_scale_ = share.weight_scale;
        vertex_count_ = share.vertex_count;
        names_ = std::move(share.names);
        notes_ = std::move(share.notes);
      });
    } catch (const io::detail::line_fault& fault) {
      throw io::read_error(source, fault.line(), fault.what());
    }
  }

  [[nodiscard]] const digraph& graph() const { return graph_; }

  /// What a DIMACS header declares, or the names in a table.
  [[nodiscard]] std::uint64_t vertex_count() const { return vertex_count_; }

  /// Each weight in the graph is the file's times 10 to this power.
  [[nodiscard]] int weight_scale() const { return weight_scale_; }

  /// `FILE:LINE: remark`, for what was read in one way but might be meant in another.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

  /// Collective, with the same vertices on every rank. Their names as the file spells them.
  [[nodiscard]] std::vector<std::string> names(std::span<const std::uint64_t> vertices) const {
    std::vector<std::string> found;
    detail::network& net = detail::digraph_access::shard_of(graph_).net;
    net.together([&] {
      if (names_) found = names_->names_of(net, vertices);
      while (found.size() < vertices.size()) {
        found.push_back(std::to_string(vertices[found.size()] + 1));
      }
    });
    return found;
  }

 private:
  digraph graph_;
  std::uint64_t vertex_count_ = 0;
  int weight_scale_ = 0;
  std::optional<detail::directory> names_;
  std::vector<std::string> notes_;
};

}  // namespace meancycle::mpi

#include "meancycle/core/detail/restore_macros.inc"
