"""Reads the files that the command reads, and writes dataflow models."""

import os
import secrets
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import count
from pathlib import Path
from typing import Any, TypeAlias

from . import _core
from ._column import Column, Number, column_of, exact_value, is_float, is_missing, is_number
from ._edge_list import EdgeList
from ._input.rules import in_keywords, naming_keywords
from ._model import Actors, Channel, Channels, Model
from ._options import count_of, settings_of
from ._table import Table
from ._text import brief, warn

FilePath: TypeAlias = str | os.PathLike[str]

_CHARACTERS = {"tab": "\t", "space": " ", "point": ".", "comma": ","}


class Sdf3Channels(dict[str, Channel]):
    """The channels of an SDF3 file, by name. A name that comes again gets _2, _3 and so on."""

    token_sizes: dict[str, int]
    """For the channels that state one. `size_buffers` takes them as its `weights`."""


def read(
    path: FilePath,
    format: str = "auto",
    *,
    ends: tuple[str, str] | None = None,
    weight: str | None = None,
    time: str | None = None,
    columns: Sequence[str | int] | None = None,
    vertex_weight: str | None = None,
    names: str | None = None,
    absent: Any = None,
    product: bool = False,
    fee: Number | str | None = None,
    transpose: bool = False,
    delimiter: str | None = None,
    decimal: str | None = None,
    comments: bool | None = None,
    skip: int = 0,
) -> EdgeList:
    """The graph in any file that the command reads, perhaps packed with gzip.

    Each keyword does what the command's flag of that name does. Decimals and fractions are exact.
    A graph that is read with `product` keeps that meaning in every call. What may have been meant
    in another way gets an InputWarning, and a fault is a ValueError that names the line.
    """
    if format not in _core.FORMATS:
        raise ValueError(f"format is {brief(format)}: expected one of {', '.join(_core.FORMATS)}")
    absents = (
        absent if isinstance(absent, list | tuple | set) else [] if absent is None else [absent]
    )
    given = {
        "format": format,
        "ends": _names(ends, "ends"),
        "weight": _name(weight, "weight"),
        "time": _name(time, "time"),
        "columns": _names(columns, "columns"),
        "vertex_weight": _name(vertex_weight, "vertex_weight"),
        "names": _name(names, "names"),
        "absent": [_as_text(value, "absent") for value in absents],
        "product": bool(product),
        "fee": "" if fee is None else _as_text(fee, "fee"),
        "transpose": bool(transpose),
        "delimiter": _character(delimiter or ("\t" if format == "tsv" else None), "delimiter"),
        "decimal": _character(decimal, "decimal"),
        "comments": None if comments is None else bool(comments),
        "skip": min(count_of(skip, "skip"), 2**63),
    }
    if given["decimal"] not in (None, ".", ","):
        raise ValueError(f"decimal is {brief(decimal)}: expected '.' or ','")
    os.stat(path)  # For Python's own error.
    with naming_keywords(of_file=True):
        found = _core.read_file(path, given, settings_of({}))
    words, are_numbers, (sources, targets, weights, times), units, factors, notes, description = (
        found
    )
    for note in notes:
        warn(in_keywords(note))
    table = Table(
        list(map(int, words)) if are_numbers else list(words),
        sources,
        targets,
        column_of(map(_as_decimal, factors)) if product else Column(weights, units[0]),
        None if times is None else Column(times, units[1]),
        numbered=True,
        product=bool(product),
    )
    return EdgeList(table, in_keywords(description))


def read_sdf3(path: FilePath) -> tuple[dict[str, Any], Sdf3Channels]:
    """The (actors, channels) of an SDF3 file, perhaps packed with gzip, as `throughput` takes them.

    What might change the period and was left out gets an InputWarning, and a fault is a ValueError
    that names the line.
    """
    os.stat(path)  # For Python's own error.
    actor_rows, channel_rows, token_sizes, notes = _core.read_sdf3(path)
    for note in notes:
        warn(note)
    names = [name for name, _ in actor_rows]
    channels = Sdf3Channels()
    channels.token_sizes = {}
    taken = {row[0] for row in channel_rows}
    for row, size in zip(channel_rows, token_sizes, strict=True):
        name, source, target, produced, consumed, tokens = row
        if name in channels:
            name = next(f"{name}_{k}" for k in count(2) if f"{name}_{k}" not in taken)
            taken.add(name)
        rates = _single(produced), _single(consumed)
        channels[name] = Channel(names[source], names[target], *rates, tokens)
        if size is not None:
            channels.token_sizes[name] = size
    return {name: _single(times) for name, times in actor_rows}, channels


def write_sdf3(
    path: FilePath,
    actors: Actors,
    channels: Channels,
    capacity: Mapping[Any, int] | None = None,
    *,
    serial: bool = False,
) -> None:
    """Writes a dataflow model as SDF3 XML, with a channel back for each capacity.

    If it fails, an existing file stays as it was.
    """
    model = Model(actors, channels, serial)
    sizes = channels.token_sizes if isinstance(channels, Sdf3Channels) else {}
    target = Path(path).resolve()
    text = _core.sdf3_text(
        model.compiled,
        model.by_channel(capacity, "capacity"),
        [sizes.get(channel) for channel in model.channels],
        target.stem.encode(errors="replace").decode(),
    )
    draft = target.with_name(f".meancycle-{secrets.token_hex(8)}")
    try:
        draft.write_text(text, "utf-8")
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _single(phases: list[Any]) -> Any:
    return phases[0] if len(phases) == 1 else phases


def _as_decimal(factor: Fraction) -> Decimal | Fraction:
    """So that it is shown as the file has it."""
    text = _core.decimal_text(factor)
    return factor if "/" in text else Decimal(text)


def _name(name: Any, keyword: str) -> str:
    if not isinstance(name, str | None):
        raise TypeError(f"{keyword}={brief(name)}: expected the name of a column or an attribute")
    return name or ""


def _names(names: Any, keyword: str) -> list[str]:
    if not isinstance(names, list | tuple | None):
        raise TypeError(f"{keyword}={brief(names)}: expected a list of columns")
    return [str(name) for name in names or []]


def _as_text(value: Any, keyword: str) -> str:
    """A float stands for the decimal that prints it, since a file has decimals."""
    if isinstance(value, str):
        return value
    if is_missing(value):
        return "nan"
    if not is_number(value):
        raise TypeError(f"{keyword}={brief(value)}: expected a number or a string")
    return str(value) if is_float(value) else _core.decimal_text(exact_value(value, keyword))


def _character(given: Any, keyword: str) -> str | None:
    character = _CHARACTERS.get(given, given) if isinstance(given, str) else given
    if character is None or (isinstance(character, str) and len(character.encode()) == 1):
        return character
    raise ValueError(f"{keyword} is {brief(given)}: expected one ASCII character")
