"""Reads a square matrix, dense or sparse."""

import sys
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._column import Column, Indices, column_of
from .._table import Table
from .._text import brief, warn
from . import rules
from .columns import ends_of
from .request import Request

_SURVEYED = 200


def is_matrix(value: object) -> bool:
    return isinstance(value, np.ndarray) or is_sparse(value)


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return bool(sparse and sparse.issparse(value))


def read_matrix(matrix: Any, request: Request, nodes: list[Hashable] | None = None) -> Table:
    request.refuse_names("weight")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        remedy = "for an array with an edge in each row, pass tuple(array.T)"
        if len(matrix.shape) == 3:
            remedy = "solve_mdp takes the transitions of a deterministic MDP"
        raise ValueError(f"a matrix must be square, not of the shape {matrix.shape}; {remedy}")
    entries = _sparse_entries(matrix) if is_sparse(matrix) else _dense_entries(matrix, request)
    rows, columns, weights = entries
    table = Table(nodes or range(matrix.shape[0]), *ends_of(rows, columns), column_of(weights))
    if not request.product and _holds_probabilities(table):
        warn(
            "each row adds up to 1, as transition probabilities do, but the entries are added up "
            "as weights: product=True multiplies them, and solve_mdp solves a deterministic MDP"
        )
    names_time = isinstance(request.time, str) and request.time == "time"
    if request.timed and request.time is not None and not names_time:
        table.times = _entries_of(request.time, "time", table)
    if is_matrix(request.fee):
        table.fees = _entries_of(request.fee, "fee", table)
    return table


def _sparse_entries(matrix: Any) -> tuple[Indices, Indices, NDArray[Any]]:
    entries = matrix.tocoo(copy=False)
    if not getattr(matrix, "has_canonical_format", True):
        merged = matrix.tocsr(copy=True)
        merged.sum_duplicates()
        if merged.nnz < entries.nnz:
            warn(
                "the matrix has repeated entries, which are read as parallel edges: "
                "call its sum_duplicates() to add them up, as SciPy does"
            )
    return entries.row, entries.col, entries.data


def _dense_entries(matrix: NDArray[Any], request: Request) -> tuple[Indices, Indices, NDArray[Any]]:
    values = np.asarray(matrix)
    present = values != request.no_edge if values.dtype.kind == "f" else np.ones(values.shape, bool)
    if isinstance(matrix, np.ma.MaskedArray):
        present &= ~matrix.mask
    if request.absent:
        present &= ~column_of(values.ravel()).among(request.absent).reshape(values.shape)
    elif "absent" not in request.options:
        _report_stand_ins(values, present, request.product)
    numbers = np.arange(len(values), dtype=np.int32)
    rows = np.repeat(numbers, np.count_nonzero(present, axis=1))
    return rows, np.broadcast_to(numbers, values.shape)[present], values[present]


def _report_stand_ins(values: NDArray[Any], present: NDArray[np.bool_], product: bool) -> None:
    """Warns of entries, such as zeros, that may stand for no edge."""

    def notes(order: int) -> list[str]:
        corner = values[:order, :order]
        try:
            entries = np.where(present[:order, :order], corner, np.nan).astype(np.float64)
        except (TypeError, ValueError, OverflowError):
            return []  # They are not all numbers, or are too large to be such a mark.
        return _core.notes_on_matrix(entries.ravel(), len(corner), product)

    # To survey all of a large matrix would take longer than to solve it.
    if values.dtype.kind in "biufO" and (found := notes(_SURVEYED)):
        rules.pass_on(found if len(values) <= _SURVEYED else notes(len(values)))


def _holds_probabilities(table: Table) -> bool:
    values = table.weights.values
    if not (isinstance(values, np.ndarray) and table.weights.holds_floats and len(values)):
        return False
    if not (0 <= values[0] <= 1 and values.min() >= 0 and ((values > 0) & (values < 1)).any()):
        return False
    return bool(np.allclose(np.bincount(table.sources, values, len(table.nodes)), 1))


def _entries_of(matrix: Any, name: str, table: Table) -> Column:
    """Another matrix's entries, where the table's edges are."""
    shape, rows, columns = (len(table.nodes),) * 2, table.sources, table.targets
    if not is_matrix(matrix):
        raise TypeError(f"beside a matrix of weights, {name} must be a matrix, not {brief(matrix)}")
    if matrix.shape != shape:
        raise ValueError(f"the {name}s have the shape {matrix.shape}, and the weights {shape}")
    if isinstance(matrix, np.ndarray):
        if (masked := np.ma.getmaskarray(matrix)[rows, columns]).any():
            raise ValueError(f"{table.describe(int(masked.argmax()))}: the {name} is masked")
        return column_of(np.asarray(matrix)[rows, columns])
    entries = matrix.tocoo(copy=False)
    if np.array_equal(entries.row, rows) and np.array_equal(entries.col, columns):
        return column_of(np.asarray(entries.data))
    merged = entries.tocsr()
    if merged.nnz != entries.nnz:
        raise ValueError(f"{name}s with repeated entries must be stored in the weights' order")
    return column_of(np.asarray(merged[rows, columns]).ravel() if len(rows) else [])
