"""`reference.tsv`: the trusted answer to each problem of a folder, and other tools' results on it."""

import csv
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from afsc.runtime.bench.errors import BenchError

FILE_NAME = "reference.tsv"
_OUTCOMES = frozenset({"YES", "NO", "MAYBE", "TIMEOUT", "MEMOUT", "ERROR"})


@dataclass(frozen=True)
class Reference:
    """One row. `expected` is YES, NO or empty. `outcomes` and `seconds` are by the tool's column."""

    expected: str = ""
    outcomes: Mapping[str, str] = field(default_factory=dict)
    seconds: Mapping[str, float] = field(default_factory=dict)


def read_references(path: Path) -> dict[Path, Reference]:
    """The rows, by the path of the problem relative to the table's folder."""
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeError) as error:
        raise BenchError(f"{path}: cannot be read: {error}") from error
    cells = [[cell.strip() for cell in row] for row in csv.reader(lines, "excel-tab", quoting=csv.QUOTE_NONE)]
    if not cells or not {"problem", "expected"} <= set(cells[0]):
        raise BenchError(f"{path}:1: the first line must name the columns `problem` and `expected`")
    header = cells[0]
    rows = {line: dict(zip(header, row, strict=False)) for line, row in enumerate(cells[1:], 2) if any(row)}
    # Any other column is free text, such as a remark.
    tools = [
        column
        for column in header
        if column not in ("problem", "expected")
        and any(row.get(column) in _OUTCOMES for row in rows.values())
    ]
    found: dict[Path, Reference] = {}
    for line, row in rows.items():
        problem = Path(row.get("problem", ""))
        if problem in found:
            raise BenchError(f"{path}:{line}: {problem} is listed twice")
        found[problem] = _reference(row, tools, f"{path}:{line}")
    return found


def _reference(row: Mapping[str, str], tools: list[str], place: str) -> Reference:
    expected = row.get("expected", "")
    if expected not in ("YES", "NO", ""):
        raise BenchError(f"{place}: `expected` must be YES, NO or empty, not {expected!r}")
    outcomes = {tool: row[tool] for tool in tools if row.get(tool)}
    seconds = {tool: _seconds(text, place) for tool in outcomes if (text := row.get(f"{tool}_seconds"))}
    return Reference(expected, outcomes, seconds)


def _seconds(text: str, place: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise BenchError(f"{place}: {text!r} is not a number of seconds")
    return value
