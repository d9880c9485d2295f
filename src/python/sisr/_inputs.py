"""Saves the equations, graphs and tables that Python holds as files that the tool reads."""

import hashlib
import os
from collections.abc import Mapping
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
        nodes = node_table(graph)
        if "nodes" in given and (nodes.shape[1] > 1 or any(degree == 0 for _, degree in graph.degree)):
            raise InputError("This graph has node attributes or lone nodes. Use its attributes, and not nodes=.")
        given = {"edges": edge_table(graph), "nodes": nodes, "directed": graph.is_directed()} | given
    elif graphs == ["graph"]:
        graph = given.pop("graph")
        if not is_path(graph) and not hasattr(graph, "shape"):
            raise InputError("A list could be edges or a matrix: give it as edges= or as matrix=.")
        given["edges" if is_path(graph) else "matrix"] = graph

    for keyword, value in given.items():
        if keyword == "system" and is_equations(value):
            given[keyword] = save(value, folder, "system", "ode")
        elif keyword in WRITERS and not is_path(value):
            if callable(value):
                raise InputError(f"{keyword}= takes no function. Give its values, or a formula as text.")
            table = pandas.DataFrame(value.toarray() if hasattr(value, "toarray") else value)
            given[keyword] = save(WRITERS[keyword](table, value), folder, keyword, "csv")
    return given


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def is_equations(value: object) -> bool:
    if not isinstance(value, str) or os.path.exists(value):
        return False
    return "\n" in value or ("=" in value and not value.endswith(".ode"))


def is_networkx(value: object) -> bool:
    return hasattr(value, "is_directed") and hasattr(value, "adj")


def numbers_among(attributes: Mapping[Any, Any]) -> dict[Any, Any]:
    """A weight is kept whatever it is, so that the tool can refuse one that is no number."""
    return {name: value for name, value in attributes.items() if is_number(value) or name == "weight"}


def is_number(value: Any) -> bool:
    try:
        float(value)
    except (TypeError, ValueError):
        return False
    return True


def edge_table(graph: Any) -> pandas.DataFrame:
    rows = [
        {"weight": 1} | numbers_among(attributes) | {"source": str(source), "target": str(target)}
        for source, target, attributes in graph.edges(data=True)
    ]
    return pandas.DataFrame(rows)


def node_table(graph: Any) -> pandas.DataFrame:
    """It keeps the graph's order, and the nodes that have no edge."""
    rows = [numbers_among(attributes) | {"node": str(node)} for node, attributes in graph.nodes(data=True)]
    return pandas.DataFrame(rows)


def is_numbered(labels: pandas.Index) -> bool:
    """Whether they are 0, 1, 2 and so on, as when none were given."""
    return list(labels) == list(range(len(labels)))


def edges_csv(table: pandas.DataFrame, given: Any) -> str:
    if not all(isinstance(name, str) for name in table.columns):
        is_square = table.shape[0] == table.shape[1] and hasattr(given, "ndim") and not hasattr(given, "columns")
        if table.shape[1] not in (2, 3) or is_square:
            raise InputError("Give a square array as matrix=, or edges as a list of (source, target[, weight]).")
        table = table.set_axis(["source", "target", "weight"][:table.shape[1]], axis="columns")

    # The tool would read an empty weight as 1.
    if "weight" in table and table["weight"].isna().any():
        raise InputError("The weight of an edge is missing or NaN.")
    return str(table.to_csv(index=False))


def matrix_csv(table: pandas.DataFrame, _: Any) -> str:
    has_row_names, has_column_names = not is_numbered(table.index), not is_numbered(table.columns)
    if table.shape[0] != table.shape[1] and not (has_row_names and has_column_names):
        raise InputError(f"A matrix must be square, or have labels on both sides, but has the shape {table.shape}.")

    # Labels on one side name both. An empty cell would mean no edge, so NaN is spelt out.
    labelled = table.set_axis(table.index if has_row_names else table.columns, axis="index")
    labelled = labelled.set_axis(table.columns if has_column_names else labelled.index, axis="columns")
    has_names = has_row_names or has_column_names
    return str(labelled.astype(float).to_csv(index=has_names, header=has_names, na_rep="nan"))


def nodes_csv(table: pandas.DataFrame, _: Any) -> str:
    return str(table.to_csv(index=not is_numbered(table.index), header=not is_numbered(table.columns)))


def waveform_csv(table: pandas.DataFrame, _: Any) -> str:
    if table.isna().to_numpy().any():
        raise InputError("A value of the waveform is missing or NaN.")
    return str(table.to_csv(index=False, header=False))


WRITERS = {"edges": edges_csv, "matrix": matrix_csv, "nodes": nodes_csv, "waveform": waveform_csv}


def save(text: str, folder: Path, stem: str, extension: str) -> Path:
    """The name follows from the content, so a later run replaces no input of an earlier one."""
    content = text.encode()
    path = folder / f"{stem}-{hashlib.sha256(content).hexdigest()[:8]}.{extension}"
    folder.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path
