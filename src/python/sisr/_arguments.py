"""Turns Python's values into the tool's arguments. Which options exist, and their ranges, only the tool knows."""

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy

from . import _inputs
from ._errors import InputError


def flags(options: Mapping[str, Any], folder: Path) -> Iterator[str]:
    """The arguments for some keywords. Equations, graphs and tables are first saved in the folder."""
    for keyword, value in _inputs.with_files(options, folder).items():
        flag = "--" + keyword.replace("_", "-")
        if isinstance(value, (bool, numpy.bool_)):
            yield from [flag] if value else []
        elif written := text(value):
            yield f"{flag}={written}"
        elif not isinstance(value, (Mapping, list, tuple)):
            raise InputError(f"{flag} is empty.")


def text(value: Any) -> str:
    """The tool reads numbers between commas, and the values of a repeated option one to a line."""
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return "\n".join(f"{name}={text(item)}".replace("\n", ",") for name, item in value.items())
    if isinstance(value, Iterable) and getattr(value, "shape", None) != ():
        items = list(value)
        separator = "\n" if any(isinstance(item, (str, os.PathLike)) for item in items) else ","
        return separator.join(text(item) for item in items)
    return str(value)
