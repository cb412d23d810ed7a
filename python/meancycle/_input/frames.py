"""Reads a pandas DataFrame: a table with an edge in each row, or a labelled matrix."""

import math
import sys
from collections.abc import Hashable
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._column import Column, Indices, column_of, constant, is_number, ratios_of
from .._table import Table
from .._text import brief, listed, warn
from . import rules
from .matrices import read_matrix
from .request import Default, Request


class _Choice(NamedTuple):
    """The positions of the columns."""

    source: int
    target: int
    weight: int | None
    time: int | None
    fee: int | None
    ask: int | None
    direction: int | None


def read_frame(frame: Any, request: Request) -> Table:
    if request.options.get("ends") is None and (order := _as_matrix(frame)) is not None:
        return _read_labelled(frame, order, request)
    choice = _choose(list(frame.columns), request)

    def numbers(position: int | None) -> Column | None:
        return None if position is None else column_of(_values_of(frame.iloc[:, position]))

    weights = numbers(choice.weight) or constant(0, len(frame))
    table = Table(*_number_nodes(frame, choice), weights, numbered=True)
    table.times, table.fees = numbers(choice.time), numbers(choice.fee)
    _report_unused(frame, choice, request)
    if (asks := numbers(choice.ask)) is not None:
        return _with_edges_back(table, np.arange(len(frame)), _inverses(asks, table, request))
    if choice.direction is not None:
        codes, values = frame.iloc[:, choice.direction].factorize()
        both_ways = rules.goes_both_ways(frame.columns[choice.direction], values.tolist())
        is_undirected = np.array([*both_ways, False])[codes]
        if len(back := np.flatnonzero(is_undirected & (table.sources != table.targets))):
            return _with_edges_back(table, back, table.weights.at(back).tolist())
    return table


def _values_of(series: Any) -> NDArray[Any]:
    """A missing value of any kind becomes NaN, and integers beside it stay exact."""
    if isinstance(series.dtype, np.dtype) and series.dtype.kind != "O":
        return np.asarray(series)
    if not (missing := np.asarray(series.isna())).any():
        return np.asarray(series)
    values = np.array(series.astype(object))
    values[missing] = math.nan
    return values


def _choose(labels: list[Hashable], request: Request) -> _Choice:
    header = [rules.text_of(label) for label in labels]
    if labels in ([0, 1, 2], [0, 1, 2, 3]):
        header = ["from", "to", "weight", "time"][: len(labels)]

    def named(label: Any, keyword: str) -> str:
        """The readers compare names loosely, so an exact match gets a name that no other has."""
        if callable(label) or not isinstance(label, Hashable):
            raise TypeError(f"{keyword}={brief(label)}: expected the name of a column")
        if labels.count(label) != 1:
            return rules.text_of(label) or " "
        header[labels.index(label)] = f"\0{labels.index(label)}"
        return header[labels.index(label)]

    def unwanted() -> str:
        header.append(f"\0{len(header)}")
        return header[-1]

    asked: dict[str, Any] = {"product": request.product}
    if (ends := request.options.get("ends")) is not None:
        if not isinstance(ends, tuple | list) or len(ends) != 2 or ends[0] == ends[1]:
            raise TypeError(f"ends={brief(ends)}: expected the names of two columns")
        asked["ends"] = [named(end, "ends") for end in ends]
    for keyword, label in [
        ("weight", request.weight),
        ("time", request.time if request.timed else None),
    ]:
        if not isinstance(label, Default):
            asked[keyword] = unwanted() if label is None else named(label, keyword)
    if request.names_fee:
        asked["fee"] = named(request.fee, "fee")
    try:
        with rules.naming_keywords(of_file=False):
            found = _core.choose_columns(header, asked)
    except ValueError as fault:
        if request.vertex_weight is None or "weight" in asked or "both" in str(fault):
            raise ValueError(f"{fault}; the columns are {listed(labels)}") from None
        asked["weight"] = unwanted()
        with rules.naming_keywords(of_file=False):
            found = _core.choose_columns(header, asked)
    return _Choice(
        found[0], found[1], *(k if k is None or k < len(labels) else None for k in found[2:])
    )


def _number_nodes(frame: Any, choice: _Choice) -> tuple[list[Hashable], Indices, Indices]:
    ends = [frame.iloc[:, choice.source], frame.iloc[:, choice.target]]
    if ends[0].dtype != ends[1].dtype:
        ends = [end.astype(object) for end in ends]  # Integers beside floats would be rounded.
    codes, labels = sys.modules["pandas"].concat(ends, ignore_index=True).factorize()
    sources, targets = codes[: len(frame)], codes[len(frame) :]
    if codes.min(initial=0) < 0:
        raise ValueError(f"edge {np.argmax((sources < 0) | (targets < 0))}: a vertex is missing")
    if choice.source != choice.target or not len(frame):
        return labels.tolist(), sources, targets
    nodes, bases, quotes, _, _ = _core.read_edge_list(
        rules.split_symbols(labels.tolist()), False, False
    )
    return nodes, bases[sources], quotes[sources]


def _report_unused(frame: Any, choice: _Choice, request: Request) -> None:
    def holds_numbers(position: int) -> bool:
        column = frame.iloc[:, position]
        return column.dtype.kind in "iufm" or (len(column) > 0 and is_number(column.iloc[0]))

    positions = (k for k in range(frame.shape[1]) if k not in choice and holds_numbers(k))
    unused = [frame.columns[k] for k in positions]
    lacks_times = request.timed and isinstance(request.time, Default) and choice.time is None
    if lacks_times and (names := request.candidates(unused)):
        raise ValueError(
            f"no column is named as the time, but there are numbers under {listed(names)}: "
            "choose with time=, or pass time=None for a time of 1 on each edge"
        )
    request.report_unused(unused, [])


def _inverses(asks: Column, table: Table, request: Request) -> list[Any]:
    """An ask that is absent, 0 or not finite stays, to be treated as such a rate is."""
    kept = asks.among([*request.absent, 0, math.nan, math.inf, -math.inf]).tolist()
    given = asks.tolist()
    usable = (1 if stays else ask for ask, stays in zip(given, kept, strict=True))
    ratios = ratios_of(usable, "the ask", table.describe)
    return [
        ask if stays else Fraction(*reversed(ratio or ()))
        for ask, stays, ratio in zip(given, kept, ratios, strict=True)
    ]


def _with_edges_back(table: Table, rows: Indices, weights: list[Any]) -> Table:
    """A row then has two edges, so each is named (from, to, row)."""
    both = table.part(np.append(np.arange(len(table.sources)), rows))
    both.numbered = False
    both.sources = np.append(table.sources, table.targets[rows])
    both.targets = np.append(table.targets, table.sources[rows])
    both.weights = column_of(table.weights.tolist() + weights)
    return both


def _as_matrix(frame: Any) -> list[int] | None:
    """If the rows and the columns have the same labels, the column of each row's label."""
    if frame.shape[0] != frame.shape[1] or frame.empty:
        return None
    for key in (lambda label: label, lambda label: str(label).strip().casefold()):
        columns = {key(label): k for k, label in enumerate(frame.columns)}
        rows = [key(label) for label in frame.index]
        if len(columns) == len(rows) and columns.keys() == set(rows):
            order = [columns[row] for row in rows]
            is_numeric = all(map(is_number, frame.iloc[0].dropna()))
            return order if is_numeric or list(frame.columns) != list(range(len(rows))) else None
    return None


def _read_labelled(frame: Any, order: list[int], request: Request) -> Table:
    if list(frame.columns) in ([0, 1, 2], [0, 1, 2, 3]):
        warn("the square DataFrame is read as a matrix: if each row is an edge, pass ends=(0, 1)")

    def array_of(given: Any, columns: list[int]) -> NDArray[Any]:
        parts = [_values_of(given.iloc[:, k]) for k in columns]
        alike = len({part.dtype for part in parts}) == 1
        return np.stack(
            parts if alike else [np.array(column_of(p).tolist(), object) for p in parts], axis=1
        )

    def aligned(other: Any) -> Any:
        if not isinstance(other, sys.modules["pandas"].DataFrame):
            return other
        if (
            set(other.index) != set(frame.index)
            or (own := _as_matrix(other := other.loc[frame.index])) is None
        ):
            raise ValueError("a matrix of times or fees must have the labels of the weights")
        return array_of(other, own)

    options = request.options.copy()
    options["fee"] = aligned(request.fee)
    beside = replace(request, time=aligned(request.time), options=options)
    return read_matrix(array_of(frame, order), beside, frame.index.tolist())
