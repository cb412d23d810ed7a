"""Asks the library's file readers how they would take a column, and words their messages."""

import re
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache

from .. import _core
from .._text import warn

_SWITCHES = {
    "product": "product=True",
    "transpose": "transpose=True",
    "comments": "comments=True",
    "no-comments": "comments=False",
}
_FLAG = re.compile(
    r"(?<!\w)'[^']*'"  # The user's own text stays as it is.
    rf"|(?<![\w/.-])--(?P<switch>{'|'.join(_SWITCHES)})\b"
    r"|(?<![\w/.-])--(?P<flag>absent|columns|decimal|delimiter|ends|fee|format|names|skip|time"
    r"|vertex-weight|weight)\b(?: (?:(?P<value>[A-Z][A-Z,\[\]]+|-?\d[\w.+/-]*|'[^']*')"
    r"|(?P<word>plain|matrix|tab|point|comma|-?inf|NaN|[\w-]+$))(?!\w))?"
)


def in_keywords(message: str) -> str:
    """Turns each of the command's flags into the keyword of that name."""

    def keyword(found: re.Match[str]) -> str:
        if not found["flag"]:
            return _SWITCHES.get(found["switch"], found[0])
        value = repr(found["word"]) if found["word"] else found["value"] or ""
        return f"{found['flag'].replace('-', '_')}={value}"

    return _FLAG.sub(keyword, message)


def _without_columns(message: str) -> str:
    """Only `read` has that keyword."""
    shorter = re.sub(r" or --columns( FROM\S*(?<!;))?", "", message)
    return shorter.replace("NAME, --time", "NAME or --time")


@contextmanager
def naming_keywords(*, of_file: bool) -> Iterator[None]:
    try:
        yield
    except ValueError as fault:
        message = str(fault) if of_file else _without_columns(str(fault))
        raise ValueError(in_keywords(message)) from None


def pass_on(notes: Iterable[str]) -> None:
    for note in notes:
        warn(in_keywords(_without_columns(note)))


def text_of(name: Hashable) -> str:
    """A name as the library can take it."""
    return str(name).encode(errors="replace").decode()


@lru_cache(maxsize=256)
def names_a_time(name: Hashable) -> bool:
    header = ["\0from", "\0to", "\0weight", text_of(name)]
    return _core.choose_columns(header, {"ends": header[:2], "weight": header[2]})[3] is not None


def names_a_fee(name: Hashable) -> bool:
    def is_noted(**fee: str) -> bool:
        return bool(
            _core.notes_on_unused([text_of(name)], [], {"product": True, "weight": "w"} | fee)
        )

    return is_noted() and not is_noted(fee="f")


def is_bookkeeping(name: Hashable) -> bool:
    """Whether an edge's numbers under this name are an identifier, or only for drawing."""
    return not _core.notes_on_unused([text_of(name)], [], {})


def goes_both_ways(column: Hashable, values: list[Hashable]) -> list[bool]:
    """For each value of a column such as Gephi's Type, whether it makes an edge undirected."""
    rows = [(f"v{k}", "end", 1, value) for k, value in enumerate(values)]
    nodes, _, (_, targets, _, _), *_ = _read_rows([("from", "to", "weight", column), *rows], {})
    reached = {nodes[target] for target in targets.tolist()}
    return [row[0] in reached for row in rows]


def split_symbols(symbols: list[Hashable]) -> list[tuple[str, str]]:
    """The base and the quote of each symbol, such as BTC/USD."""
    rows = [("symbol", "rate"), *((symbol, 1) for symbol in symbols)]
    nodes, _, (sources, targets, _, _), *_ = _read_rows(rows, {"product": True})
    return [(nodes[u], nodes[v]) for u, v in zip(sources.tolist(), targets.tolist(), strict=True)]


def _read_rows(rows: Iterable[Iterable[Hashable]], options: dict[str, object]) -> "_core._File":
    def quoted(cell: Hashable) -> str:
        return '"' + " ".join(text_of(cell).split()).replace('"', '""') + '"'

    text = "".join(",".join(map(quoted, row)) + "\n" for row in rows)
    with naming_keywords(of_file=False):
        return _core.read_text(text, {"format": "csv", "delimiter": ","} | options, "the DataFrame")
