"""The pairs of a system that is only being looked at, after as few transformations as possible."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from afsc.compiler.core.system import System
from afsc.compiler.pairs.dynamic import dynamic_framework
from afsc.compiler.pairs.framework import Framework
from afsc.compiler.pairs.graph import DependencyGraph
from afsc.compiler.pairs.static import static_framework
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
    """With an `obstacle` to dynamic pairs, the pairs are static ones, or there are none."""

    framework: Framework
    transformations: tuple[TransformationName, ...]
    obstacle: str | None = None

    @property
    def remark(self) -> str:
        after = f"pairs of the system after {', then '.join(self.transformations)}"
        if self.obstacle is None:
            return f"These are the dynamic {after}." if self.transformations else ""
        instead = f" These are the static {after}; a proof can use them if that is function passing."
        return f"Dynamic pairs do not apply: {self.obstacle}.{instead if self.framework.pairs else ''}"


def preview(system: System) -> Preview:
    used: list[TransformationName] = []
    for is_needed, name in _REMEDIES:
        if is_needed(system):
            before, system = system, transform(system, name)
            used += [name] if system != before else []
    try:
        return Preview(dynamic_framework(system), tuple(used))
    except NotApplicable as error:
        if not has_simple_left_sides(system):
            return Preview(Framework((), (), (), local=False), (), str(error))
        return Preview(static_framework(transform(system, "eta-expand")), (*used, "eta-expand"), str(error))


def describe_preview(system: System) -> Iterator[Block]:
    found = preview(system)
    if found.remark:
        yield paragraph(found.remark)
    if found.obstacle is None or found.framework.pairs:
        yield from pairs_and_graph(found.framework, DependencyGraph(found.framework).components())
