"""Makes a Python function of a verb."""

import json
import os
import shutil
import tempfile
import warnings
import weakref
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any, Protocol

from . import _arguments, _tool
from ._errors import SisrWarning
from ._result import Result

Argument = str | int | os.PathLike[str]

# These take no folder of their own: one writes no file, and the other draws into the folder that it is given.
WITHOUT_FOLDER = ("describe", "plot")


class VerbFunction(Protocol):
    def __call__(self, *arguments: Argument, **options: Any) -> Result:
        ...


def options(verb: str) -> str:
    """The verb's help, with its options and their defaults."""
    return _tool.call([verb.replace("_", "-"), "--help"]).output


def function_for(verb: str) -> VerbFunction:
    def function(*arguments: Argument, **options: Any) -> Result:
        result = run(verb, arguments, options)
        for warning in result.warnings:
            warnings.warn(warning, stacklevel=2)
        return result

    function.__name__ = function.__qualname__ = verb.replace("-", "_")
    function.__module__ = "sisr"
    function.__doc__ = f'Runs `sisr {verb}`, with its options as keywords. To see them, print(sisr.options("{verb}")).'
    return function


def run(verb: str, arguments: Sequence[Argument], options: Mapping[str, Any]) -> Result:
    scratch = Path(tempfile.mkdtemp(prefix="sisr-"))
    try:
        out = options.get("out")
        if out is None and verb not in WITHOUT_FOLDER:
            out = scratch

        flags = _arguments.flags({**options, "out": out, "json": True}, Path(out or scratch))
        reply = _tool.call([verb, *flags, "--", *map(_arguments.text, arguments)])
        values = json.loads(reply.output)
        folder = Path(out or values.get("out", scratch)).absolute()
        result = Result(verb, values, warnings_of(reply, values), folder)
    except BaseException:
        shutil.rmtree(scratch, ignore_errors=True)
        raise

    weakref.finalize(result, shutil.rmtree, scratch, ignore_errors=True)
    return result


def warnings_of(reply: _tool.Reply, values: Mapping[str, Any]) -> list[SisrWarning]:
    """The codes come in the order of the printed warnings. Those that follow are of a sweep's points."""
    codes = values.get("warning_codes", "").split()
    return [
        SisrWarning(message or f"Some points have the warning {code}: see the column status.", code or "")
        for message, code in zip_longest(reply.warnings, codes)
    ]
