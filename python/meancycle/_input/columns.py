"""Reads a list of edges, or a tuple of columns."""

import sys
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._column import Column, Indices, column_of, is_number, packed
from .._table import Table
from .._text import brief, warn
from .request import Request

_KEYS = (
    "the third number of each edge looks like a multigraph's key, and is read as its weight: "
    "pass the graph itself, or its edges without keys=True"
)


def read_rows(rows: Iterable[Any], request: Request) -> Table:
    needs_weights = request.vertex_weight is None and request.weight is not None
    nodes, sources, targets, weights, times = _core.read_edge_list(
        rows, request.timed, needs_weights
    )
    if isinstance(rows, list) and _could_be_arrays(rows):
        warn(
            "each inner list is read as an edge, (from, to, weight) or (from, to, weight, time): "
            "for a matrix pass np.array(rows), for columns pass a tuple of them, and to confirm "
            "that they are edges make each a tuple"
        )
    elif _has_keys(rows, sources, targets, Column(weights)):
        warn(_KEYS)
    timed = None if times is None else Column(times)
    return Table(nodes, sources, targets, Column(weights), timed, numbered=True)


def read_columns(parts: tuple[Any, ...], request: Request) -> Table:
    arrays = [as_array(part) for part in parts]
    shapes = [array.shape for array in arrays]
    if len(arrays) == 2 and (request.vertex_weight is not None or request.weight is None):
        arrays.append(np.zeros(shapes[0], np.int64))
    if len(arrays) not in (3, 4) or len(set(shapes)) != 1 or len(shapes[0]) != 1:
        raise ValueError(
            "expected (sources, targets, weights) or (sources, targets, weights, times) as flat "
            f"columns of one length, not of the shapes {brief(shapes)}; edges go in a list"
        )
    for part in parts:
        if isinstance(part, np.ma.MaskedArray) and np.any(part.mask):
            raise ValueError(f"edge {np.argmax(part.mask)}: a value is masked")
    times = column_of(arrays[3]) if request.timed and len(arrays) == 4 else None
    return Table(*_number_nodes(arrays[0], arrays[1]), column_of(arrays[2]), times, numbered=True)


def as_array(part: Any) -> NDArray[Any]:
    """NumPy's own reading of a list would round large integers, and split tuples."""
    if isinstance(part, Sequence) and not isinstance(part, str | bytes):
        return np.fromiter(part, object, len(part))
    return np.asarray(part)


def ends_of(sources: Indices, targets: Indices) -> tuple[Indices, Indices]:
    width = np.int32 if sources.dtype == targets.dtype == np.int32 else np.int64
    return packed(sources, width), packed(targets, width)


def _could_be_arrays(rows: list[Any]) -> bool:
    """Three or four lists of three or four numbers are also a matrix, or columns."""
    return (
        len(rows) in (3, 4)
        and not any(isinstance(row, tuple) for row in rows)
        and len({len(row) for row in rows}) == 1
        and all(map(is_number, rows[2]))
    )


def _has_keys(rows: Iterable[Any], sources: Indices, targets: Indices, third: Column) -> bool:
    """Whether the rows are (from, to, key) or (from, to, key, weight) of a networkx multigraph."""
    if (views := sys.modules.get("networkx.classes.reportviews")) is None:
        return False
    if isinstance(rows, views.OutMultiEdgeView | views.OutMultiEdgeDataView):
        return len(sources) > 0 and (isinstance(rows, views.OutMultiEdgeView) or bool(rows.keys))
    if not (isinstance(rows, list) and len(rows) > 1 and len(rows[0]) == 4):
        return False
    # Keys that networkx chose count the edges between two vertices from 0.
    seen: Counter[tuple[int, int]] = Counter()
    for source, target, key in islice(zip(sources, targets, third.values, strict=True), 1000):
        if not third.holds_integers or key != seen[source, target]:
            return False
        seen[source, target] += 1
    return True


def _number_nodes(
    sources: NDArray[Any], targets: NDArray[Any]
) -> tuple[range | list[Hashable], Indices, Indices]:
    """Small integers are their own numbers. Other labels are numbered as they come."""
    if sources.dtype.kind in "iu" and targets.dtype.kind in "iu" and len(sources) > 0:
        ends = ends_of(sources, targets)
        # Read as unsigned, a negative label is a large one.
        count = max(int(end.view(f"u{end.itemsize}").max()) for end in ends) + 1
        # Far beyond the number of edges, most numbers would be vertices that only waste memory.
        if count <= min(4 * len(sources) + 1024, 2**31 - 1):
            return range(count), *ends
    rows = zip(_labels_in(sources), _labels_in(targets), strict=True)
    return _core.read_edge_list(rows, False, False)[:3]


def _labels_in(array: NDArray[Any]) -> list[Hashable]:
    """As Python's own objects, but for dates and durations, which might turn into integers."""
    return list(array if array.dtype.kind in "mM" else array.tolist())
