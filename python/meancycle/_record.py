"""The base of all answers, and their fields that are made only when they are read."""

import dataclasses
from collections.abc import Callable
from typing import Any, TypeVar

from ._text import brief

AnyRecord = TypeVar("AnyRecord", bound="Record")


@dataclasses.dataclass(frozen=True)
class Record:
    """A dataclass whose repr stays short on a large graph."""

    def __repr__(self) -> str:
        names = (field.name for field in dataclasses.fields(self) if field.repr)
        shown = ", ".join(f"{name}={brief(getattr(self, name))}" for name in names)
        return f"{type(self).__name__}({shown})"


class _OnFirstUse:
    def __init__(self, make: Callable[[Any], object]) -> None:
        self._make = make

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, record: object, owner: type) -> object:
        if record is None:
            raise AttributeError(self._name)  # So that the field has no default.
        return vars(record).setdefault(self._name, self._make(record))


def on_first_use(make: Callable[[Any], object]) -> Any:
    """A field that `unfinished` may leave out. `make` gets the record when the field is read."""
    return _OnFirstUse(make)


def unfinished(kind: type[AnyRecord], /, **fields: object) -> AnyRecord:
    record = object.__new__(kind)
    record.__dict__.update(fields)
    return record
