"""Turns keyword arguments into the library's options, and its warnings into Python's."""

import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from . import _core

Path = str | os.PathLike[str]


def options() -> dict[str, str]:
    """Every option of `solve` and `tables`, with its meaning."""
    every = _core.solve_options() | _core.table_options()
    return {name.replace("-", "_"): meaning for name, meaning in every.items()}


def as_flags(keywords: Mapping[str, object]) -> dict[str, str]:
    def text(value: object) -> str:
        if isinstance(value, Mapping):
            pairs = (f"{key}={item}".replace('"', '""') for key, item in value.items())
            return ",".join(f'"{pair}"' for pair in pairs)
        return os.fspath(value) if isinstance(value, os.PathLike) else str(value)

    given = {name: value for name, value in keywords.items() if value is not None}
    return {name.replace("_", "-"): text(value) for name, value in given.items()}


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """They are raised afterwards, so that they point at the caller's line."""
    messages: list[str] = []
    try:
        yield messages
    finally:
        for message in messages:
            warnings.warn(message, stacklevel=4)
