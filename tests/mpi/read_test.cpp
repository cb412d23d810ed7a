#include "meancycle/mpi/read.hpp"

#include <filesystem>
#include <fstream>
#include <sstream>

#include "meancycle/io/read.hpp"
#include "meancycle/mpi/solve.hpp"
#include "meancycle/solve.hpp"
#include "mpi/world.hpp"

namespace {

namespace fs = std::filesystem;

/// A file that rank 0 writes, and removes once all have read it.
struct shared_file {
  fs::path path = "mpi_test_" + std::to_string(world().size) + ".txt";

  explicit shared_file(const std::string& text) {
    if (world().rank == 0) std::ofstream(path, std::ios::binary) << text;
    MPI_Barrier(world().comm);
  }
  shared_file(const shared_file&) = delete;
  shared_file& operator=(const shared_file&) = delete;
  ~shared_file() {
    MPI_Barrier(world().comm);
    if (world().rank == 0) fs::remove(path);
  }
};

/// Solves the file across ranks, and checks its cycle against the one-machine reader's edges.
std::string solve_file(const fs::path& path, mc::objective goal, mc::solver method = {},
                       const mc::io::read_options& options = {}) {
  const mc::mpi::graph_file file(world().comm, path, options);
  mc::mpi::result answer = mc::mpi::solve(file.graph(), goal, method);
  CHECK(mc::mpi::verify(file.graph(), answer).fault.empty());

  const mc::io::graph_file whole = mc::io::read_graph(path, options);
  const edge_list all =
      whole.has_times() ? widened(std::get<1>(whole.edges)) : widened(std::get<0>(whole.edges));
  CHECK(file.graph().edge_count() == all.size());
  CHECK(file.weight_scale() == whole.weight_scale);
  CHECK(file.notes() == whole.notes);
  const std::vector<std::string> names = file.names(answer.vertices);
  for (std::size_t i = 0; i < names.size(); ++i) {
    answer.vertices[i] = all.at(answer.edges[i]).from;
    CHECK(names[i] == whole.names[static_cast<mc::vertex_id>(answer.vertices[i])]);
  }
  check_cycle(all, answer);
  for (int k = 0; k < file.weight_scale(); ++k) answer.mean = answer.mean / 10;
  return answer_text(answer);
}

std::string fault_in(const fs::path& path) {
  return thrown_by<mc::io::read_error>([&] { mc::mpi::graph_file(world().comm, path); });
}

std::string fault_in_text(const std::string& text) {
  const shared_file file(text);
  return fault_in(file.path).substr(file.path.string().size());
}

struct known_answer {
  std::string file, max_mean, min_mean;
};

/// `skipped` columns lie between a file's name and its means.
std::vector<known_answer> answers_in(const fs::path& folder, int skipped) {
  std::ifstream in(folder / "answers.tsv");
  std::vector<known_answer> rows;
  std::string line;
  for (std::getline(in, line); std::getline(in, line);) {
    std::istringstream words(line);
    known_answer& row = rows.emplace_back();
    words >> row.file;
    for (int k = 0; k <= skipped; ++k) words >> row.max_mean;
    words >> row.min_mean;
  }
  return rows;
}

std::string repeated(const std::string& line, int times) {
  std::string text;
  while (times-- > 0) text += line;
  return text;
}

}  // namespace

TEST_CASE("the small hard cases come out exactly") {
  const fs::path folder = fs::path(MEANCYCLE_SOURCE_DIR) / "tests/cases";
  const std::vector<known_answer> rows = answers_in(folder, 0);
  CHECK(rows.size() >= 20);
  for (const known_answer& row : rows) {
    INFO(row.file);
    const fs::path path = folder / row.file;
    if (!mc::io::read_graph(path).is_exact()) {
      CHECK(fault_in(path).find("no power of ten") != std::string::npos);
    } else if (mc::detail::has_int128) {
      for (const mc::solver method : {mc::solver::automatic, mc::solver::history_walk}) {
        CHECK(solve_file(path, mc::objective::max_mean, method) == row.max_mean);
        CHECK(solve_file(path, mc::objective::min_mean, method) == row.min_mean);
      }
    }
  }
}

TEST_CASE("the public circuits come out exactly", "[circuits]") {
  const fs::path folder = fs::path(MEANCYCLE_SHARED_DIR) / "graphs";
  if (!fs::exists(folder / "answers.tsv")) skip_test("the public graphs are not there");
  int seen = 0;
  for (const known_answer& row : answers_in(folder, 2)) {
    if (!row.file.starts_with("iscas/")) continue;
    // Many ranks on few cores are slow, so they take fewer of the circuits.
    if (seen++ % world().size != 0) continue;
    INFO(row.file);
    CHECK(solve_file(folder / row.file, mc::objective::max_mean) == row.max_mean);
    CHECK(solve_file(folder / row.file, mc::objective::min_mean) == row.min_mean);
  }
  CHECK(seen > 0);
}

TEST_CASE("files read the same wherever the ranks' ranges meet") {
  const auto highest_mean = [](const std::string& text, const mc::io::read_options& options = {}) {
    INFO(text);
    return solve_file(shared_file(text).path, mc::objective::max_mean, {}, options);
  };
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    for (std::size_t shift = 0; shift < 4; ++shift) {
      const std::string dimacs =
          "\xEF\xBB\xBF"
          "c x" +
          end + "p x 3 4" + end + "a 1 2 4" + end + "c" + std::string(shift * 3, ' ') + end + end +
          "a 2 2 3" + end + "a\t2 3 -1" + end;
      CHECK(highest_mean(dimacs + "a 2 1 5.5") == "19/4");
      CHECK(fault_in_text(dimacs + "a 2 1 x") == ":8: the weight 'x' is not a number");
    }
  }
  CHECK(highest_mean("p x 2 2\nc " + std::string(70'000, '.') + "\na 1 2 1 7\na 2 1 2 7x\n") ==
        "3/2");
  CHECK(highest_mean("p x 3 0\n") == "acyclic");
  CHECK(highest_mean("from,to,weight\n") == "acyclic");
  CHECK(highest_mean("\xEF\xBB\xBF"
                     "u v 4\nv v 3\nv u 5\n") == "9/2");
  CHECK(highest_mean("2 3\n0 1 4\n1 1 3\n1 0 5\n") == "9/2");
  CHECK(highest_mean(
            "Title\nCost;To;From\n4;\"a;\"\"b\";\xC3\xA9\n1;x;x\n0,25;\xC3\xA9;\"a;\"\"b\"\n") ==
        "17/8");
  CHECK(highest_mean("from,to,weight\nu,v,1\nv,u,2\n#u,u,9\nv,v,0\n") == "3/2");
  CHECK(highest_mean("u;u;1,234\nv;v;0\nw;w;0\n") == "617/500");
  CHECK(highest_mean("u u 1,234\nv v 0\nw w 0\nx x 0,5\n") == "617/500");
  CHECK(highest_mean("u u 9\nu v 4\nv u 5\n", {.skip = 1}) == "9/2");
  CHECK(highest_mean("u u 1e100\nv v 0\nw w 0\nx x 25e99\n") == "25");
}

TEST_CASE("vertex numbers past 32 bits need no memory for the gaps") {
  const shared_file text(
      "p x 18446744073709551615 2\na 9000000000000000000 5 1\na 5 9000000000000000000 2\n");
  const mc::mpi::graph_file file(world().comm, text.path);
  const mc::mpi::result answer = mc::mpi::max_mean_cycle(file.graph());
  const std::vector<std::string> names = file.names(answer.vertices);
  CHECK(answer_text(answer) == "3/2");
  CHECK(std::set(names.begin(), names.end()) == std::set<std::string>{"5", "9000000000000000000"});
}

TEST_CASE("a bad line in any rank's range gives every rank the one-machine message") {
  const auto check_same_fault = [](const std::string& text) {
    INFO(text);
    const shared_file file(text);
    const std::string expected =
        thrown_by<mc::io::read_error>([&] { mc::io::read_graph(file.path); });
    CHECK(expected != "nothing");
    CHECK(fault_in(file.path) == expected);
  };
  for (const int before : {1, 6, 11}) {
    for (const char* bad : {"a 1 3 1\n", "a 0 1 1\n", "a 1 2\n", "a 1 2 nan\n", "p x 2 2\n", "b\n",
                            "", "a 1 2 1\na 1 2 1\n", "a 1 9 1\na 1 8 1\n"}) {
      check_same_fault("p x 2 12\n" + repeated("a 1 2 1\n", before) + bad +
                       repeated("a 2 1 1\n", 11 - before));
    }
    for (const char* bad : {"u,v\n", "u,v,x\n", "u,v,1,2\n", "\"u\"x,v,1\n"}) {
      check_same_fault("from,to,weight\n" + repeated("u,v,1\n", before) + bad +
                       repeated("v,u,1\n", 11 - before));
    }
  }
  check_same_fault("");
  check_same_fault("u u 1\nv v 0\nw w 1,234\n");
  check_same_fault("from,to,weight\nu,#v,1\nu,u,1\nv,v,1\n#v,u,1\n");
  check_same_fault("p x 2 1\n" + repeated("a 1 2 1\n", 12));
  check_same_fault("2 9\n0 1 1\n1 0 1\n0 0 1\n1 1 1\n");
  // One machine would add that this may be a matrix, which ranks do not read.
  CHECK(fault_in_text("2 9\n0 1 1\n1 0 1\n") ==
        ":1: the header promises 9 edges, but the file ends after 2");
}

TEST_CASE("what ranks cannot read in parts, or exactly, is refused") {
  const auto says = [](const std::string& fault, const std::string& cause) {
    INFO(fault);
    CHECK(fault.find(cause) != std::string::npos);
  };
  const std::string middle = repeated("a 1 2 1\n", 9);
  says(fault_in_text("p x 2 11\na 1 1 1e18\n" + middle + "a 1 1 0.01\n"), "no power of ten");
  says(fault_in_text("p x 2 10\n" + middle + "a 1 1 -inf\n"), ":11: no power of ten");
  says(fault_in_text("p x 2 10\n" + middle + "a 1 1 1 1\n"),
       ":11: of this edge and that on line 2");
  const std::string rows = repeated("u;v;1\n", 9);
  says(fault_in_text("from;to;weight\nu;v;1,5\n" + rows + "v;u;1.5\n"), "--decimal");
  says(fault_in_text("1 2\nu v 1\nv u 1\n"), "promises");
  says(fault_in_text("%%MatrixMarket matrix coordinate integer general\n1 1 1\n1 1 1\n"),
       "as DIMACS");
  says(fault_in_text({"\xFF\xFEu\0 \0u\0 \0"
                      "1\0",
                      12}),
       "UTF-8");
  says(fault_in("no such file"), "cannot open");
  says(fault_in("."), "is a directory");

  const shared_file file("u u 1\n");
  says(fault_in(world().is_last() ? "no such file" : file.path), "cannot open");
}
