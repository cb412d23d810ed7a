"""Reads each form of graph into a Table."""

import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._table import Column, Indices, Table
from ._text import brief

Graph: TypeAlias = Any
"""A networkx graph, a list of edges, a tuple of arrays, or a square dense or sparse matrix."""

Weight: TypeAlias = Hashable | Callable[[Any, Any, dict[Any, Any]], Any]
"""A networkx attribute's name, a function of (from, to, attributes), or None for 1 throughout."""

Time: TypeAlias = Any
"""The same as a Weight, or beside a matrix of weights a matrix of times."""


def read(graph: Graph, weight: Weight, time: Time, *, timed: bool, no_edge: float) -> Table:
    """Times are read only if `timed`. `no_edge` is the infinity on the losing side."""
    networkx = sys.modules.get("networkx")
    if networkx and isinstance(graph, networkx.Graph):
        columns = _core.read_networkx(graph, weight, time if timed else None)
        return Table(*columns, undirected=not graph.is_directed())
    if not (isinstance(weight, str) and weight == "weight"):
        raise TypeError(f"weight={brief(weight)} applies to networkx graphs only")
    time_given = not (isinstance(time, str) and time == "time")
    if isinstance(graph, np.ndarray) or _is_sparse(graph):
        return _read_matrix(graph, time if timed and time_given else None, no_edge)
    if time_given:
        raise TypeError(f"time={brief(time)} does not apply: an edge's time follows its weight")
    if isinstance(graph, tuple) and not all(isinstance(part, tuple) for part in graph):
        return _read_columns(graph, timed)
    if not isinstance(graph, Iterable) or isinstance(graph, str | bytes | Mapping):
        raise TypeError(
            "expected a networkx graph, a list of edges, a tuple of arrays or a square matrix, "
            f"not {type(graph).__name__}"
        )
    return Table(*_core.read_edge_list(graph, timed), named_by_position=True)


def _is_sparse(matrix: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return bool(sparse and sparse.issparse(matrix))


def _packed(array: NDArray[Any], dtype: type) -> NDArray[Any]:
    """The array itself if C++ can read it as it is, and otherwise a copy."""
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def _column_of(array: NDArray[Any]) -> Column:
    kind = array.dtype.kind
    if kind in "bi" or (kind == "u" and int(array.max(initial=0)) < 2**63):
        return _packed(array, np.int64)
    if kind == "f" and array.itemsize <= 8:
        return _packed(array, np.float64)
    return _core.read_numbers(array)


def _ends_of(sources: Indices, targets: Indices) -> tuple[Indices, Indices]:
    width = np.int32 if sources.dtype == targets.dtype == np.int32 else np.int64
    return _packed(sources, width), _packed(targets, width)


def _as_array(part: Any) -> NDArray[Any]:
    """NumPy's own reading of a list would round large integers, and split nodes that are tuples."""
    if isinstance(part, Sequence) and not isinstance(part, str | bytes):
        return np.fromiter(part, object, len(part))
    return np.asarray(part)


def _read_columns(parts: tuple[Any, ...], timed: bool) -> Table:
    arrays = [_as_array(part) for part in parts]
    shapes = [array.shape for array in arrays]
    if len(arrays) not in (3, 4) or len(set(shapes)) != 1 or len(shapes[0]) != 1:
        raise ValueError(
            "expected (sources, targets, weights) or (sources, targets, weights, times) as flat "
            f"columns of one length, not of the shapes {brief(shapes)}; edges go in a list"
        )
    for part in parts:
        if isinstance(part, np.ma.MaskedArray) and np.any(part.mask):
            raise ValueError(f"edge {np.argmax(part.mask)}: a value is masked")
    weights = _column_of(arrays[2])
    times = _column_of(arrays[3]) if timed and len(arrays) == 4 else None
    return Table(*_number_nodes(arrays[0], arrays[1]), weights, times, named_by_position=True)


def _number_nodes(
    sources: NDArray[Any], targets: NDArray[Any]
) -> tuple[range | list[Hashable], Indices, Indices]:
    """Small integers are their own numbers. Other labels are numbered as they come."""
    if sources.dtype.kind in "iu" and targets.dtype.kind in "iu" and len(sources) > 0:
        ends = _ends_of(sources, targets)
        # Read as unsigned, a negative label is a large one.
        count = max(int(end.view(f"u{end.itemsize}").max()) for end in ends) + 1
        # Far beyond the number of edges, most numbers would be nodes that only waste memory.
        if count <= min(4 * len(sources) + 1024, 2**31 - 1):
            return range(count), *ends
    rows = zip(_labels_in(sources), _labels_in(targets), [0] * len(sources), strict=True)
    return _core.read_edge_list(rows, False)[:3]


def _labels_in(array: NDArray[Any]) -> list[Hashable]:
    """As Python's own objects, but for dates and durations, which might turn into integers."""
    return list(array if array.dtype.kind in "mM" else array.tolist())


def _read_matrix(matrix: Any, times: Any, no_edge: float) -> Table:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"a matrix must be square, not of the shape {matrix.shape}; "
            "for an array with an edge in each row, pass tuple(array.T)"
        )
    if _is_sparse(matrix):
        entries = matrix.tocoo(copy=False)
        rows, columns, weights = entries.row, entries.col, entries.data
    else:
        rows, columns, weights = _dense_entries(matrix, no_edge)
    return Table(
        range(matrix.shape[0]),
        *_ends_of(rows, columns),
        _column_of(weights),
        None if times is None else _column_of(_times_at(times, matrix.shape, rows, columns)),
    )


def _dense_entries(matrix: NDArray[Any], no_edge: float) -> tuple[Indices, Indices, NDArray[Any]]:
    values = np.asarray(matrix)
    numbers = np.arange(len(values), dtype=np.int32)
    present = values != no_edge if values.dtype.kind == "f" else np.ones(values.shape, bool)
    if isinstance(matrix, np.ma.MaskedArray):
        present &= ~matrix.mask
    rows = np.repeat(numbers, np.count_nonzero(present, axis=1))
    return rows, np.broadcast_to(numbers, values.shape)[present], values[present]


def _times_at(times: Any, shape: tuple[int, int], rows: Indices, columns: Indices) -> NDArray[Any]:
    if not (isinstance(times, np.ndarray) or _is_sparse(times)):
        raise TypeError(f"beside a matrix of weights, time must be a matrix, not {brief(times)}")
    if times.shape != shape:
        raise ValueError(f"the times have the shape {times.shape}, and the weights {shape}")
    if isinstance(times, np.ndarray):
        if (masked := np.ma.getmaskarray(times)[rows, columns]).any():
            at = masked.argmax()
            raise ValueError(f"edge ({rows[at]}, {columns[at]}): the time is masked")
        return np.asarray(np.asarray(times)[rows, columns])
    entries = times.tocoo(copy=False)
    if np.array_equal(entries.row, rows) and np.array_equal(entries.col, columns):
        return np.asarray(entries.data)
    merged = entries.tocsr()
    if merged.nnz != entries.nnz:
        raise ValueError("times with duplicate entries must be stored in the order of the weights")
    return np.asarray(merged[rows, columns]).ravel() if len(rows) else np.zeros(0, np.int64)
