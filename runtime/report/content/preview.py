"""The dynamic pairs of a system that is only being looked at, after as few transformations as possible."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from afsc.compiler.core.system import System
from afsc.compiler.pairs.dynamic import dynamic_framework
from afsc.compiler.pairs.framework import Framework
from afsc.compiler.pairs.graph import DependencyGraph
from afsc.compiler.proof import TransformationName
from afsc.compiler.properties import (
    NotApplicable,
    has_patterns,
    has_redex_on_the_right,
    has_simple_left_sides,
)
from afsc.compiler.transform import transform
from afsc.runtime.report.content.listings import pairs_and_graph
from afsc.runtime.report.document import Block, paragraph

_REMEDIES: tuple[tuple[Callable[[System], bool], TransformationName], ...] = (
    (lambda system: not has_simple_left_sides(system), "explicit-application"),
    (has_patterns, "simplify-patterns"),
    (has_redex_on_the_right, "name-redexes"),
)


@dataclass(frozen=True)
class Preview:
    """With an `obstacle`, dynamic pairs do not apply and the framework is empty."""

    framework: Framework
    transformations: tuple[TransformationName, ...]
    obstacle: str | None = None

    @property
    def remark(self) -> str:
        if self.obstacle is not None:
            return f"Dynamic pairs do not apply: {self.obstacle}."
        if self.transformations:
            return f"These are the pairs of the system after {', then '.join(self.transformations)}."
        return ""


def preview(system: System) -> Preview:
    used: list[TransformationName] = []
    try:
        for is_needed, name in _REMEDIES:
            if is_needed(system):
                system = transform(system, name)
                used.append(name)
        return Preview(dynamic_framework(system), tuple(used))
    except NotApplicable as error:
        return Preview(Framework((), (), (), local=False), (), str(error))


def describe_preview(system: System) -> Iterator[Block]:
    found = preview(system)
    if found.remark:
        yield paragraph(found.remark)
    if found.obstacle is None:
        yield from pairs_and_graph(found.framework, DependencyGraph(found.framework).components())
