"""The outcome of a run, as data."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from afsc.compiler.proof import Loop, Proof, Step
from afsc.runtime.search.events import Attempt, Phase

Answer: TypeAlias = Literal["YES", "NO", "MAYBE"]


def answer_of(proof: Proof) -> Literal["YES", "NO"]:
    return "NO" if isinstance(proof, Loop) else "YES"


@dataclass(frozen=True)
class Unfinished:
    """How far one route came: its steps, the queries that failed after the last, and why it ended."""

    route: str
    steps: tuple[Step, ...]
    failed: tuple[Attempt, ...]
    reason: str


@dataclass(frozen=True)
class Result:
    """YES and NO have a `proof` that the checker accepted. MAYBE has a `reason` and the `unfinished` routes.

    `bug` is set when the checker rejected the proof that was found, or the search crashed. `certificate`
    is the text from which the checker read the proof, and `smt2_dir` is where the queries were written.
    """

    answer: Answer
    proof: Proof | None
    reason: str
    unfinished: tuple[Unfinished, ...]
    attempts: tuple[Attempt, ...]
    seconds: float
    phase_seconds: Mapping[Phase, float]
    bug: str | None = None
    certificate: str | None = None
    smt2_dir: str | None = None


@dataclass(frozen=True)
class Verdict:
    """What the checker made of a certificate: the `answer` that it proves, or the `reason` why not."""

    answer: Literal["YES", "NO"] | None
    reason: str = ""

    @property
    def accepted(self) -> bool:
        return self.answer is not None

    def __bool__(self) -> bool:
        # Otherwise `if check(..):` would accept everything.
        return self.accepted
