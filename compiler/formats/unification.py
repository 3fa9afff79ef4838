"""Simple types with unknowns, for inference."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from afsc.compiler.core.limits import MAX_TYPE_DEPTH
from afsc.compiler.core.printing import show_type
from afsc.compiler.core.types import Arrow, Sort, Type

#: Inferred types can double with each variable, so depth alone does not bound the work.
MAX_INFERRED_SIZE = 10_000


class TypeTooLarge(Exception):
    pass


class Unknown:
    __slots__ = ("value",)

    def __init__(self) -> None:
        self.value: OpenType | None = None


class OpenArrow(NamedTuple):
    argument: OpenType
    result: OpenType


OpenType: TypeAlias = Sort | Arrow | OpenArrow | Unknown


def known(type_: OpenType) -> OpenType:
    """What has been found out about the top of the type."""
    found = type_
    while isinstance(found, Unknown) and found.value is not None:
        found = found.value
    while isinstance(type_, Unknown) and type_.value is not None:
        type_.value, type_ = found, type_.value
    return found


def unify(first: OpenType, second: OpenType) -> bool:
    pending = [(first, second)]
    for _ in range(MAX_INFERRED_SIZE):
        first, second = map(known, pending.pop())
        if isinstance(second, Unknown):
            first, second = second, first
        if first is second:
            pass
        elif isinstance(first, Unknown):
            if any(part is first for part in _open_parts(second)):
                return False
            first.value = second
        elif isinstance(first, Sort | Arrow) and isinstance(second, Sort | Arrow):
            if first != second:
                return False
        elif isinstance(first, Arrow | OpenArrow) and isinstance(second, Arrow | OpenArrow):
            pending += [(first.result, second.result), (first.argument, second.argument)]
        else:
            return False
        if not pending:
            return True
    raise TypeTooLarge


def _open_parts(type_: OpenType) -> Iterator[OpenType]:
    stack = [(type_, 0)]
    for _ in range(MAX_INFERRED_SIZE):
        part, depth = stack.pop()
        if depth > MAX_TYPE_DEPTH:
            break
        yield (part := known(part))
        if isinstance(part, OpenArrow):
            stack += [(part.argument, depth + 1), (part.result, depth + 1)]
        if not stack:
            return
    raise TypeTooLarge


def closed(type_: OpenType) -> Type | None:
    """The type, if nothing in it is still unknown."""
    if isinstance(type_, Sort | Arrow):
        return type_
    return None if _count_unknowns(type_) else _filled(type_)


def show_open(type_: OpenType) -> str:
    """The type, with `_` for what is unknown."""
    return show_type(closed(type_) or _filled(type_))


def _count_unknowns(type_: OpenType) -> int:
    """This walks the whole type, so one that is too large to fill in gets no further."""
    return sum(isinstance(part, Unknown) for part in _open_parts(type_))


def _filled(type_: OpenType) -> Type:
    type_ = known(type_)
    if isinstance(type_, OpenArrow):
        return Arrow(_filled(type_.argument), _filled(type_.result))
    return Sort("_") if isinstance(type_, Unknown) else type_
