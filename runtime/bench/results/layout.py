"""Tables and lists, laid out for a terminal or as Markdown."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Table:
    """The first `labels` columns hold names and are set to the left; the others hold numbers."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1


@dataclass(frozen=True)
class Listing:
    title: str
    items: Sequence[str]


Block: TypeAlias = Table | Listing | str


def number(value: float | None, decimals: int = 0) -> str:
    return "-" if value is None else f"{value:,.{decimals}f}"


def lay_out(blocks: Iterable[Block], markdown: bool) -> str:
    """Empty tables and lists are left out."""
    escape = _escape if markdown else str
    gap, bullet = ([""], "- ") if markdown else ([], "  ")
    parts = []
    for block in blocks:
        match block:
            case str():
                parts.append([escape(block)])
            case Table(title, _, rows) if rows:
                parts.append([f"{escape(title)}:", *gap, *(_markdown(block) if markdown else _plain(block))])
            case Listing(title, items) if items:
                lines = [bullet + escape(" ".join(item.splitlines())) for item in items]
                parts.append([f"{escape(title)} ({len(items)}):", *gap, *lines])
    return "\n\n".join("\n".join(lines) for lines in parts) + "\n"


def _plain(table: Table) -> list[str]:
    rows = [table.header, *table.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "".join(
            "  " + (cell.ljust(width) if index < table.labels else cell.rjust(width))
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]


def _markdown(table: Table) -> list[str]:
    rule = ["---" if index < table.labels else "---:" for index in range(len(table.header))]
    return [f"| {' | '.join(map(_escape, row))} |" for row in (table.header, rule, *table.rows)]


def _escape(text: str) -> str:
    # An underscore between two letters or digits is not markup, and problem names are full of them.
    return re.sub(r"[\\`*|<\[]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)
