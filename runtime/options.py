"""What a user can choose about a run."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Encoding: TypeAlias = Literal["joint", "poly", "cpo"]
Logic: TypeAlias = Literal["bv", "lia", "nia"]
SolverName: TypeAlias = Literal["z3", "cvc5", "yices", "bitwuzla"]
Technique: TypeAlias = Literal[
    "loops", "rule-removal", "static", "dynamic", "local", "subterm", "usable", "formative"
]


@dataclass(frozen=True)
class Options:
    """`solver_command`, if given, is run in place of `solver`. With `smt2_dir`, queries are written there."""

    timeout: float = 60.0
    encoding: Encoding = "joint"
    logic: Logic = "bv"
    solver: SolverName = "z3"
    solver_command: tuple[str, ...] | None = None
    disable: frozenset[Technique] = frozenset()
    smt2_dir: str | None = None
