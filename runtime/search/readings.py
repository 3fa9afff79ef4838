"""The transformed systems that are worth proving terminating in place of the input.

Reading applied variables as patterns, and simplifying patterns away, can each lose termination. So there
may be several readings, the likeliest first.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from afsc.compiler.core.system import System
from afsc.compiler.proof import Step, Transformation, TransformationName
from afsc.compiler.properties import (
    NotApplicable,
    has_patterns,
    has_simple_left_sides,
    is_plain_function_passing,
)
from afsc.compiler.transform import transform


class Reading(NamedTuple):
    """`steps` lead from the input to `system`. `note` tells this reading from the others."""

    system: System
    steps: tuple[Step, ...] = ()
    note: str = ""

    def after(self, name: TransformationName, note: str = "") -> "Reading":
        """A transformation that changes nothing is no step. Raises NotApplicable."""
        system = transform(self.system, name)
        if system == self.system:
            return self
        return Reading(system, (*self.steps, Transformation(name)), self.note + note)


def readings(system: System) -> Iterator[Reading]:
    """Each has simple left sides. There is none if a left side is a variable."""
    found: set[System] = set()
    for reading in _with_simple_left_sides(Reading(system)):
        if has_simple_left_sides(reading.system):
            for variant in _variants(reading.after("raise-arities")):
                if variant.system not in found:
                    found.add(variant.system)
                    yield variant


def without_patterns(reading: Reading) -> Reading:
    """The same reading with every arity 0, or as it is if that cannot be had."""
    if not has_patterns(reading.system):
        return reading
    simplified = reading.after("simplify-patterns", ", patterns simplified")
    return reading if has_patterns(simplified.system) else simplified


def _variants(reading: Reading) -> Iterator[Reading]:
    if not is_plain_function_passing(reading.system):
        yield reading.after("generalise-abstractions", ", generalised")
    yield reading
    yield reading.after("name-applications", ", applications named")
    yield reading.after("eta-expand", ", eta-expanded")


def _with_simple_left_sides(given: Reading) -> Iterator[Reading]:
    if has_simple_left_sides(given.system):
        yield given
        return
    as_patterns = given.after("read-patterns", ", read as patterns")
    if has_simple_left_sides(as_patterns.system):
        yield as_patterns
    else:
        with suppress(NotApplicable):
            yield given.after("read-patterns-and-expand", ", read as patterns and expanded")
        yield as_patterns.after("explicit-application", ", application explicit")
    yield given.after("explicit-application", ", application explicit")
