"""Saves the equations, graphs and tables that Python holds as files that the tool reads."""

import hashlib
import os
from collections.abc import Mapping
from numbers import Real
from pathlib import Path
from typing import Any

import pandas

from ._errors import InputError


def with_files(options: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The options that are given, with a file in place of each such value."""
    given = {keyword: value for keyword, value in options.items() if value is not None}
    graphs = [keyword for keyword in ("graph", "edges", "matrix") if keyword in given]
    if len(graphs) > 1:
        raise InputError(f"Give {graphs[0]} or {graphs[1]}, not both.")

    if graphs and is_networkx(given[graphs[0]]):
        graph = given.pop(graphs[0])
        given = {"edges": edge_table(graph), "nodes": node_table(graph), "directed": graph.is_directed()} | given
    elif graphs == ["graph"]:
        given["edges" if is_path(given["graph"]) else "matrix"] = given["graph"]
        del given["graph"]

    for keyword, value in given.items():
        if keyword == "system" and is_equations(value):
            given[keyword] = save(value, folder, "system", "ode")
        elif keyword in ("edges", "matrix", "nodes", "waveform") and not is_path(value):
            given[keyword] = save(csv_of(keyword, value), folder, keyword, "csv")
    return given


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_equations(value: object) -> bool:
    return isinstance(value, str) and "=" in value and not value.endswith(".ode") and not os.path.exists(value)


def is_networkx(value: object) -> bool:
    return hasattr(value, "is_directed") and hasattr(value, "adj")


def numbers_among(attributes: Mapping[Any, Any]) -> dict[Any, Any]:
    return {name: value for name, value in attributes.items() if isinstance(value, Real) or name == "weight"}


def edge_table(graph: Any) -> pandas.DataFrame:
    rows = [
        numbers_among(attributes) | {"source": str(source), "target": str(target)}
        for source, target, attributes in graph.edges(data=True)
    ]
    return pandas.DataFrame(rows)


def node_table(graph: Any) -> pandas.DataFrame:
    """It keeps the graph's order, and the nodes that have no edge."""
    rows = [numbers_among(attributes) | {"node": str(node)} for node, attributes in graph.nodes(data=True)]
    return pandas.DataFrame(rows)


def csv_of(keyword: str, value: Any) -> str:
    table = pandas.DataFrame(value.toarray() if hasattr(value, "toarray") else value)
    if keyword == "matrix":
        # Labels on both sides leave the tool nothing to guess. An empty cell would mean no edge, so NaN is spelt out.
        return str(table.astype(float).to_csv(na_rep="nan"))

    has_header = not isinstance(table.columns, pandas.RangeIndex)
    if keyword == "edges" and not has_header:
        is_square = table.shape[0] == table.shape[1] and hasattr(value, "shape")
        if table.shape[1] not in (2, 3) or is_square:
            raise InputError("Give a square array as matrix=, or edges as a list of (source, target[, weight]).")
        return str(table.to_csv(index=False, header=["source", "target", "weight"][:table.shape[1]]))

    has_names = keyword == "nodes" and not isinstance(table.index, pandas.RangeIndex)
    return str(table.to_csv(index=has_names, header=has_header))


def save(text: str, folder: Path, stem: str, extension: str) -> Path:
    """The name follows from the content, so a later run replaces no input of an earlier one."""
    content = text.encode()
    path = folder / f"{stem}-{hashlib.sha256(content).hexdigest()[:8]}.{extension}"
    folder.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path
