#include <cstdint>
#include <functional>
#include <limits>
#include <meancycle/adapters/eigen.hpp>
#include <tuple>
#include <utility>
#include <vector>

#include "adapter_checks.hpp"

using namespace adapter_checks;

namespace {

using entry = std::pair<Eigen::Index, Eigen::Index>;
using by_columns = Eigen::SparseMatrix<std::int64_t>;
using by_rows = Eigen::SparseMatrix<std::int64_t, Eigen::RowMajor>;

template <class Matrix>
Matrix make_sparse(const sample& graph, std::int64_t plain_edge::*member) {
  const auto size = static_cast<Eigen::Index>(graph.vertices);
  Matrix matrix(size, size);
  for (const auto& e : graph.edges) matrix.insert(e.from, e.to) = e.*member;
  return matrix;
}

auto look_up_in(const sample& graph) {
  return [weights = make_sparse<by_rows>(graph, &plain_edge::weight),
          times = make_sparse<by_rows>(graph, &plain_edge::time)](entry at) {
    return plain(at.first, at.second, weights.coeff(at.first, at.second),
                 times.coeff(at.first, at.second));
  };
}

}  // namespace

TEST_CASE("a row-major sparse matrix is read in place whether compressed or not") {
  for_each_sample(false, [](const sample& graph) {
    auto weights = make_sparse<by_rows>(graph, &plain_edge::weight);
    const auto times = make_sparse<by_columns>(graph, &plain_edge::time);
    check_edges(mc::from_eigen(weights, times), graph, look_up_in(graph));
    weights.makeCompressed();
    check_edges(mc::from_eigen(weights, times), graph, look_up_in(graph));
  });
}

TEST_CASE("a column-major sparse matrix is copied with its stored zeros") {
  for_each_sample(false, [](const sample& graph) {
    const auto adapted = mc::from_eigen(make_sparse<by_columns>(graph, &plain_edge::weight),
                                        make_sparse<by_columns>(graph, &plain_edge::time));
    check_solving(adapted, graph, look_up_in(graph), std::identity());
  });
}

TEST_CASE("a dense matrix is solved in place with infinities for missing edges") {
  constexpr double none = -std::numeric_limits<double>::infinity();
  const Eigen::MatrixXd matrix{{1, 2, none}, {none, none, 3}, {4, none, none}};
  const auto graph = mc::from_eigen(matrix);
  const auto best = mc::max_mean_cycle(graph);
  CHECK(best->mean == 3);
  CHECK(mc::verify(graph, best));
  auto cycle = graph.edges_of(best);
  std::sort(cycle.begin(), cycle.end());
  CHECK(cycle == std::vector<entry>{{0, 1}, {1, 2}, {2, 0}});
}

TEST_CASE("matrix expressions are read") {
  const Eigen::Matrix2i matrix{{0, 2}, {3, 4}};
  const auto check = [](const auto& adapted, const sample& graph) {
    check_edges(adapted, graph, look_up_in(graph));
  };
  check(mc::from_eigen(matrix.transpose()),
        {2, {{0, 0, 0, 1}, {0, 1, 3, 1}, {1, 0, 2, 1}, {1, 1, 4, 1}}});
  check(mc::from_eigen(-matrix, matrix),
        {2, {{0, 0, 0, 0}, {0, 1, -2, 2}, {1, 0, -3, 3}, {1, 1, -4, 4}}});
  check(mc::from_eigen(matrix.sparseView()), {2, {{0, 1, 2, 1}, {1, 0, 3, 1}, {1, 1, 4, 1}}});

  const auto sparse = make_sparse<by_columns>({2, {{0, 1, 5, 1}}}, &plain_edge::weight);
  check(mc::from_eigen(sparse.transpose()), {2, {{1, 0, 5, 1}}});
}

TEST_CASE("named matrices are read in place") {
  Eigen::MatrixXi dense{{5}};
  by_rows sparse = make_sparse<by_rows>({1, {{0, 0, 5, 1}}}, &plain_edge::weight);
  const auto graph = mc::from_eigen(dense, sparse);
  dense(0, 0) = 6;
  sparse.coeffRef(0, 0) = 7;
  CHECK(graph.out_edge(0, 0).weight == 6);
  CHECK(graph.out_edge(0, 0).time == 7);
}

TEST_CASE("a temporary view is owned, whatever becomes of what it viewed") {
  const sample graph{2, {{0, 0, 1, 1}, {0, 1, 3, 1}, {1, 0, 2, 1}, {1, 1, 4, 1}}};
  using dense = Eigen::MatrixXi;
  dense flipped{{1, 2}, {3, 4}};
  by_columns sparse = flipped.cast<std::int64_t>().sparseView();
  const auto adapted =
      std::tuple(mc::from_eigen(flipped.transpose()), mc::from_eigen(dense(flipped).transpose()),
                 mc::from_eigen(flipped.transpose().array().block(0, 0, 2, 2)),
                 mc::from_eigen(Eigen::Ref<const dense>(flipped.transpose() * 1)),
                 mc::from_eigen(dense(flipped.transpose())), mc::from_eigen(sparse.transpose()),
                 mc::from_eigen(Eigen::Ref<const by_rows>(sparse.transpose())));
  flipped.setZero();
  sparse *= 0;
  std::apply([&](const auto&... each) { (check_edges(each, graph, look_up_in(graph)), ...); },
             adapted);
}

TEST_CASE("transposed sparse matrices give weights and times") {
  for_each_sample(false, [](sample graph) {
    const auto weights = make_sparse<by_columns>(graph, &plain_edge::weight);
    const auto times = make_sparse<by_columns>(graph, &plain_edge::time);
    for (auto& e : graph.edges) std::swap(e.from, e.to);
    check_edges(mc::from_eigen(weights.transpose(), times.transpose()), graph, look_up_in(graph));
    const auto named_weights = weights.transpose();
    const auto named_times = times.transpose();
    check_edges(mc::from_eigen(named_weights, named_times), graph, look_up_in(graph));
  });
}

TEST_CASE("times may be stored where weights are not, and a missing time is zero") {
  const sample graph{3, {{0, 1, 5, 2}, {0, 2, 6, 0}, {1, 0, 7, 0}, {2, 2, 8, 3}}};
  const sample stored{3, {{0, 0, 0, 9}, {0, 1, 0, 2}, {2, 2, 0, 3}}};
  check_edges(mc::from_eigen(make_sparse<by_rows>(graph, &plain_edge::weight),
                             make_sparse<by_rows>(stored, &plain_edge::time)),
              graph, look_up_in(graph));
}

TEST_CASE("matrices of the wrong shape are refused") {
  const Eigen::MatrixXd square = Eigen::MatrixXd::Zero(2, 2);
  const Eigen::MatrixXd wide = Eigen::MatrixXd::Zero(2, 3);
  CHECK_THROWS_WITH(mc::from_eigen(wide), "a graph's matrix must be square, not 2 by 3");
  CHECK_THROWS_WITH(mc::from_eigen(square, wide),
                    "the weights are 2 by 2, but the times are 2 by 3");
}
