"""What a run gives: numbers, tables and pictures."""

import base64
import html
import json
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas

from ._errors import SisrWarning

MEDIA_TYPES = {".png": "image/png", ".svg": "image/svg+xml", ".pdf": "application/pdf"}


@dataclass(frozen=True)
class Picture:
    """A picture, which shows itself in a notebook unless it is a PDF."""

    media_type: str
    data: bytes = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_bytes(self.data)

    def _repr_png_(self) -> bytes | None:
        return self.data if self.media_type == MEDIA_TYPES[".png"] else None

    def _repr_html_(self) -> str:
        source = f"data:{self.media_type};base64,{base64.b64encode(self.data).decode()}"
        return f'<img src="{source}" style="max-width: 100%" width="900">'


class Result(Mapping[str, Any]):
    """The keys of the verb's --json, with None for a value that does not exist.

    It also stands for its folder, as in sisr.forced(..., measurement=result).

    Attributes:
        tables: Each CSV file, by its name without the verb: simulate_intervals.csv is "intervals".
        pictures: Each picture, by its name without the extension.
        warnings: Those that the run gave.
        folder: Where the files are. Without out=, it is removed along with this result.
    """

    def __init__(self, verb: str, values: dict[str, Any], warnings: list[SisrWarning], folder: Path) -> None:
        self._values = values
        self.warnings = warnings
        self.folder = folder

        # A later run may replace the files, so they are read at once.
        files = files_of(verb, folder)
        self.tables = {table_name(verb, file): read_table(file) for file in files if file.suffix == ".csv"}
        self.pictures = {
            file.stem: Picture(MEDIA_TYPES[file.suffix], file.read_bytes())
            for file in files
            if file.suffix in MEDIA_TYPES
        }

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __fspath__(self) -> str:
        return str(self.folder)

    def __repr__(self) -> str:
        shown = {key: value for key, value in self.items() if value not in (None, "")}
        width = max(map(len, shown), default=0)
        return "\n".join(f"{key:{width}}  {value}" for key, value in shown.items())

    def _repr_html_(self) -> str:
        images = [picture._repr_html_() for picture in self.pictures.values() if "image" in picture.media_type]
        return f"<pre>{html.escape(repr(self))}</pre>{''.join(images)}"

    def _repr_png_(self) -> bytes | None:
        return next((picture._repr_png_() for picture in self.pictures.values()), None)


def files_of(verb: str, folder: Path) -> list[Path]:
    """Those that the folder's manifest lists for the verb. Other verbs may have written there too."""
    manifest = folder / "manifest.json"
    if verb == "describe" or not manifest.exists():
        return []

    prefix = {"merge": "sweep", "reproduce": "", "plot": ""}.get(verb, verb)
    records = json.loads(manifest.read_text(encoding="utf-8"))["records"]
    files = [folder / file for name, record in records.items() if name.startswith(prefix) for file in record["files"]]
    return [file for file in files if file.exists()]


def table_name(verb: str, file: Path) -> str:
    return file.stem.removeprefix(f"{verb}_")


def read_table(file: Path) -> pandas.DataFrame:
    # Only an empty cell is missing: a node may be called NA.
    return pandas.read_csv(file, float_precision="round_trip", keep_default_na=False, na_values=[""], low_memory=False)
