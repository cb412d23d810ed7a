"""The eigenproblem of a square matrix in max-plus or min-plus algebra."""

from dataclasses import dataclass, field
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._column import Value, is_number
from ._input import TIME, WEIGHT, Graph, Weight
from ._options import Options, count_of, settings_of
from ._problem import problem_of
from ._result import Outcome, Status
from ._text import warn
from ._weights import exponential


@dataclass(frozen=True, repr=False, eq=False)
class Spectrum(Outcome):
    """Arrays hold float64 for a matrix of floats, and otherwise Fractions and infinities."""

    eigenvalue: Value | None
    """The greatest, or in min-plus the least; None if the graph has no cycle."""
    eigenvectors: NDArray[Any]
    """A basis for that eigenvalue, with one vector in each column."""
    eigenvector_count: int
    """The size of the whole basis, even where `max_vectors` cut it short."""
    cycle_times: NDArray[Any]
    """The limit of (A^k x) / k, for any finite x."""
    cyclicity: int
    """The period with which the powers of an irreducible matrix come to repeat."""
    nodes: list[Any] = field(repr=False)
    """The vertex that each row stands for."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Spectrum):
            return NotImplemented
        return all(
            np.array_equal(mine, theirs) if isinstance(mine, np.ndarray) else mine == theirs
            for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True)
        )


def max_plus_spectrum(
    matrix: Graph,
    objective: Literal["max_mean", "min_mean"] = "max_mean",
    weight: Weight = WEIGHT,
    *,
    max_vectors: int | None = None,
    **options: Unpack[Options],
) -> Spectrum:
    """The eigenvalue and eigenvectors, with max(A[i, j] + v[j] over j) == eigenvalue + v[i].

    "min_mean" gives min-plus algebra. `matrix` is any graph that `solve` takes, and its entry
    (i, j) is the edge from i to j. A basis can have a vector for each row: `max_vectors` limits
    how many are made.
    """
    settings = settings_of(options)
    problem = problem_of(matrix, objective, weight, TIME, options)
    if _is_square_of_tuples(matrix):
        warn("each tuple is read as an edge, (from, to, weight): for a matrix pass an np.array")
    rows = len(problem.table.nodes)
    limit = rows if max_vectors is None else min(rows, count_of(max_vectors, "max_vectors"))
    with problem.naming_edges():
        status, value, vectors, count, cycle_times, cyclicity = _core.max_plus_spectrum(
            problem.graph, problem.goal, settings, limit
        )
    no_edge = exponential(problem.no_edge) if problem.table.product else problem.no_edge
    dtype = np.float64 if problem.stored.floating else object
    return Spectrum(
        Status(status),
        objective,
        eigenvalue=value,
        eigenvectors=np.array([vector.tolist(no_edge) for vector in vectors], dtype)
        .reshape(len(vectors), rows)
        .T,
        eigenvector_count=count,
        cycle_times=np.array(cycle_times.tolist(no_edge), dtype),
        cyclicity=cyclicity,
        nodes=list(problem.table.nodes),
    )


def _is_square_of_tuples(rows: Any) -> bool:
    return (
        isinstance(rows, tuple)
        and len(rows) in (3, 4)
        and all(isinstance(row, tuple) and len(row) == len(rows) for row in rows)
        and all(is_number(entry) for row in rows for entry in row)
    )
