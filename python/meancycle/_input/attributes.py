"""Reads graphs whose edges carry attributes: networkx, dicts, rustworkx and igraph."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import Any

import numpy as np

from .. import _core
from .._column import Column, Indices, column_of
from .._table import Table
from .._text import brief, listed, warn
from .request import Default, Request


def read_networkx(graph: Any, request: Request) -> Table:
    # The adjacency of an undirected graph already lists each edge from both ends.
    table = _read_adjacency(graph, graph.adjacency(), graph.is_multigraph(), request)
    table.undirected = not graph.is_directed()
    _read_vertices(table, map(itemgetter(1), graph.nodes(data=True)), request)
    return table


def read_dict(graph: Mapping[Any, Any], request: Request) -> Table:
    """From {from: {to: data}}, {from: {to: {key: attributes}}} or {(from, to): data}."""
    if not all(isinstance(row, Mapping) for row in graph.values()) or _is_keyed_by_edge(graph):
        graph = _nested(graph)
    first = next((data for row in graph.values() for data in row.values()), None)
    keyed = isinstance(first, Mapping) and isinstance(next(iter(first.values()), None), Mapping)
    return _read_adjacency(graph, graph.items(), keyed, request)


def read_rustworkx(graph: Any, directed: bool, request: Request) -> Table:
    """Indices have gaps once vertices or edges have been removed."""
    indices = np.array(graph.node_indices(), np.int64)
    ends = np.array(graph.edge_list(), np.int64).reshape(-1, 2)
    nodes: Sequence[Hashable] = range(len(indices))
    if len(indices) and indices[-1] >= len(indices):
        nodes, ends = indices.tolist(), np.searchsorted(indices, ends)
    edges = np.array(graph.edge_indices(), np.int64)
    table = _read_listed(nodes, ends, edges, graph.edges(), directed, request)
    vertices = graph.nodes()
    if not callable(request.vertex_weight):
        vertices = [data if isinstance(data, Mapping) else None for data in vertices]
    _read_vertices(table, vertices, request)
    return table


def read_igraph(graph: Any, request: Request) -> Table:
    nodes: Sequence[Hashable] = range(graph.vcount())
    if "name" in graph.vs.attributes():
        if len(set(names := graph.vs["name"]) - {None}) == len(nodes):
            nodes = names
        else:
            warn("the vertices are given by number, since their names are not all different")
    ends = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
    edges = np.arange(len(ends))
    table = _read_listed(nodes, ends, edges, _records(graph.es), graph.is_directed(), request)
    _read_vertices(table, _records(graph.vs), request)
    return table


def _is_keyed_by_edge(graph: Mapping[Any, Any]) -> bool:
    """Whether it is {(from, to): attributes}, and not the adjacency of vertices that are pairs."""
    names = [name for row in graph.values() for name in row] if _has_pairs(graph) else []
    return bool(names) and all(isinstance(name, str) and name not in graph for name in names)


def _has_pairs(graph: Mapping[Any, Any]) -> bool:
    return all(isinstance(key, tuple) and len(key) == 2 for key in graph)


def _nested(graph: Mapping[Any, Any]) -> dict[Any, dict[Any, Any]]:
    if not _has_pairs(graph):
        raise TypeError(
            "a dict must be {from: {to: weight}} or {(from, to): weight}, where a dict of "
            f"attributes may stand for the weight, not {brief(graph)}"
        )
    nested: dict[Any, dict[Any, Any]] = {}
    for (source, target), data in graph.items():
        nested.setdefault(source, {})[target] = data
    return nested


def _records(items: Any) -> list[dict[str, Any]]:
    """The attributes of each of igraph's vertices or edges. None is a missing one."""
    records: list[dict[str, Any]] = [{} for _ in range(len(items))]
    for name in items.attributes():
        for record, value in zip(records, items[name], strict=True):
            if value is not None:
                record[name] = value
    return records


def _read_adjacency(
    nodes: Any, rows: Iterable[tuple[Any, Any]], keyed: bool, request: Request
) -> Table:
    wanted = _wanted(request)
    names, sources, targets, keys, found = _core.read_adjacency(
        nodes, rows, keyed, list(wanted.values())
    )
    return _with_numbers(
        Table(names, sources, targets, Column([]), keys=keys), wanted, found, request
    )


def _read_listed(
    nodes: Sequence[Hashable],
    ends: Indices,
    edges: Indices,
    data: list[Any],
    directed: bool,
    request: Request,
) -> Table:
    """An edge is named by its index, or as (from, to, index) if it goes both ways."""
    if not directed:
        back = np.flatnonzero(ends[:, 0] != ends[:, 1])
        ends, edges = np.concatenate([ends, ends[back, ::-1]]), np.concatenate([edges, edges[back]])
        data = data + [data[e] for e in back.tolist()]
    sources, targets = ends.T.copy()
    table = Table(nodes, sources, targets, Column([]), numbered=directed, undirected=not directed)
    wanted = _wanted(request)
    pairs = None
    if any(callable(name) for name, _, _ in wanted.values()):
        pairs = table.nodes_at(table.sources), table.nodes_at(table.targets)
    hidden, found = _core.read_attributes(data, pairs, list(wanted.values()))
    if hidden:
        table.sources, table.targets, edges = (
            np.delete(part, hidden) for part in (table.sources, table.targets, edges)
        )
    if not (directed and np.array_equal(edges, np.arange(len(edges)))):
        table.keys = edges.tolist()
    return _with_numbers(table, wanted, found, request)


def _wanted(request: Request) -> dict[str, "_core._Wanted"]:
    names = {
        "weight": (request.weight, request.missing_weight),
        "time": (request.time if request.timed else None, 1),
        "fee": (request.fee if request.names_fee else None, 0),
    }
    return {
        keyword: (str(name) if isinstance(name, Default) else name, fallback, keyword == "weight")
        for keyword, (name, fallback) in names.items()
        if name is not None
    }


def _with_numbers(
    table: Table, wanted: dict[str, "_core._Wanted"], found: "_core._Found", request: Request
) -> Table:
    columns, missing, unused = found
    numbers = dict(zip(wanted, map(Column, columns), strict=True))
    table.weights = numbers.get("weight", table.weights)
    table.times, table.fees = numbers.get("time"), numbers.get("fee")

    edge_count, candidates = len(table.sources), request.candidates(unused)
    warned = False
    for (keyword, (name, fallback, _)), count in zip(wanted.items(), missing, strict=True):
        asked_for = not isinstance(getattr(request, keyword), Default)
        optional = keyword == "weight" and request.vertex_weight is not None and not asked_for
        if count and not optional and (candidates or (asked_for and count == edge_count)):
            lack = "no edge has the" if count == edge_count else "some edges have no"
            message = f"{lack} attribute {brief(name)}, so their {keyword} is {fallback}"
            others = f"; there are numbers under {listed(candidates)}" if candidates else ""
            warn(f"{message}{others}: choose with {keyword}=")
            warned = True
    if not warned:
        request.report_unused(unused, [])
    return table


def _read_vertices(table: Table, vertices: Iterable[Any], request: Request) -> None:
    name = request.vertex_weight
    if callable(name):
        pairs = zip(table.nodes, vertices, strict=True)
        table.vertex_weights = column_of(name(node, data) for node, data in pairs)
    elif isinstance(name, str):
        _, ([weights], [missing], unused) = _core.read_attributes(
            vertices, None, [(name, 0, False)]
        )
        if missing and missing == len(table.nodes):
            others = f"; there are numbers under {listed(unused)}" if unused else ""
            raise ValueError(f"vertex_weight={brief(name)}: no vertex has that attribute{others}")
        if missing and unused:
            warn(
                f"some vertices have no attribute {brief(name)}, so their vertex_weight is 0; "
                f"there are numbers under {listed(unused)}"
            )
        table.vertex_weights = Column(weights)
    elif "vertex_weight" not in request.options:
        _, (_, _, unused) = _core.read_attributes(vertices, None, [])
        request.report_unused([], unused)
