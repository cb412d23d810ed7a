"""Reads a graph in any of its forms into a Table."""

import dataclasses
import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._column import Column, column_of, constant, exact_value, is_number, ratios_of
from .._edge_list import EdgeList
from .._table import Table
from .._text import brief, warn
from .attributes import read_dict, read_igraph, read_networkx, read_rustworkx
from .columns import as_array, read_columns, read_rows
from .frames import read_frame
from .matrices import is_matrix, read_matrix
from .request import TIME, WEIGHT, Graph, Request, Time, Weight

__all__ = ["TIME", "WEIGHT", "Graph", "Request", "Time", "Weight", "numbers_by_vertex", "table_of"]

_EDGE_VIEWS = "networkx.classes.reportviews"


def table_of(graph: Graph, request: Request) -> Table:
    table = _read(graph, request)
    count = len(table.sources)
    if request.weight is None:
        table.weights = constant(request.missing_weight, count)
    if request.time is None or not request.timed:
        table.times = None
    table.absent = [*table.absent, *request.absent]
    table.product = table.product or request.product
    if table.product and (request.vertex_weight is not None or table.vertex_weights is not None):
        raise ValueError("vertex_weight= is added to the weights, so it excludes product=True")
    if request.vertex_weight is not None:
        if table.vertex_weights is None:
            table.vertex_weights = numbers_by_vertex(request.vertex_weight, table, "vertex_weight")
        _check_finite(table.vertex_weights, table)
    if request.fee is not None:
        if not table.product:
            raise ValueError("fee= is a share of each rate, so it needs product=True")
        if table.fees is None:
            table.fees = _fees_of(request.fee, count)
    return table


def numbers_by_vertex(given: Any, table: Table, keyword: str, missing: int = 0) -> Column:
    """From a mapping, which may leave vertices out, or a sequence that the vertices index."""
    if isinstance(given, Mapping) or _is_a(given, "pandas", "Series"):
        numbers: list[Any] = [missing] * len(table.nodes)
        known = table.vertex_numbers
        found = [(known[node], number) for node, number in given.items() if node in known]
        if len(given) and numbers and not found:
            raise ValueError(
                f"{keyword}= has none of the vertices, such as {brief(table.nodes[0])}"
            )
        if len(found) < min(len(given), len(numbers)):
            stray = next(node for node, _ in given.items() if node not in known)
            warn(f"{keyword}= lacks some vertices, and has {brief(stray)}, which is not one")
        for vertex, number in found:
            numbers[vertex] = number
        return column_of(numbers)
    if (array := as_array(given)).ndim != 1:
        raise TypeError(
            f"{keyword}={brief(given)}: expected a mapping from the vertices to numbers, or a "
            "sequence that they index; this graph's vertices have no attributes"
        )
    for node in table.nodes[-1:] if isinstance(table.nodes, range) else table.nodes:
        if not (isinstance(node, int | np.integer) and 0 <= node < len(array)):
            raise ValueError(f"{keyword}= has no entry for vertex {brief(node)}")
    return column_of(array[np.array(table.nodes, np.int64)])


def _is_a(value: object, module: str, *names: str) -> bool:
    """Imports nothing: a module that is not loaded has made no object."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, n) for n in names))


def _read(graph: Graph, request: Request) -> Table:
    if _is_a(graph, "pandas", "DataFrame"):
        return read_frame(graph, request)
    if (ends := request.options.get("ends")) is not None:
        raise TypeError(f"ends={brief(ends)} does not apply: it names the columns of a DataFrame")
    if _is_a(graph, "networkx", "Graph"):
        return read_networkx(graph, request)
    if _is_a(graph, "rustworkx", "PyDiGraph", "PyGraph"):
        return read_rustworkx(graph, _is_a(graph, "rustworkx", "PyDiGraph"), request)
    if _is_a(graph, "igraph", "Graph"):
        return read_igraph(graph, request)
    if isinstance(graph, Mapping) and not _is_a(graph, _EDGE_VIEWS, "OutEdgeView"):
        return read_dict(graph, request)
    if is_matrix(graph):
        return read_matrix(graph, request)
    request.refuse_names("weight", "time")
    if isinstance(graph, EdgeList):
        table = dataclasses.replace(graph._table)
        table.fees = table.fees if request.fee is None else None
        table.vertex_weights = table.vertex_weights if request.vertex_weight is None else None
        return table
    if isinstance(graph, tuple) and not all(isinstance(part, tuple) for part in graph):
        return read_columns(graph, request)
    if not isinstance(graph, Iterable) or isinstance(graph, str | bytes):
        raise TypeError(
            "expected a graph of networkx, rustworkx or igraph, a DataFrame, a dict of dicts, a "
            f"list of edges, a tuple of arrays or a square matrix, not {type(graph).__name__}; "
            "read(path) reads a file"
        )
    return read_rows(graph, request)


def _check_finite(weights: Column, table: Table) -> None:
    if isinstance(weights.values, list) or not np.isfinite(weights.values).all():
        ratios_of(weights.tolist(), "the weight", lambda v: f"vertex {brief(table.nodes[v])}")


def _fees_of(fee: Any, count: int) -> Column:
    if is_number(fee):
        if exact_value(fee, "the fee") >= 1:
            raise ValueError("a fee must be a share below 1, such as 0.001 for 0.1%")
        return column_of([fee]).at(np.zeros(count, np.int64))
    if (fees := as_array(fee)).shape != (count,):
        raise TypeError(f"fee={brief(fee)}: expected a number, or an array with one for each edge")
    return column_of(fees)
