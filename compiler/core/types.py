"""Simple types: sorts and arrows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias


class Sort(NamedTuple):
    name: str


class Arrow(NamedTuple):
    argument: Type
    result: Type


Type: TypeAlias = Sort | Arrow

#: The one sort of first-order systems, and of any system once its sorts are identified.
BASE = Sort("o")


def arrow(arguments: Sequence[Type], result: Type) -> Type:
    """The type `arguments[0] -> .. -> result`."""
    for argument in reversed(arguments):
        result = Arrow(argument, result)
    return result


def argument_types(type_: Type) -> tuple[Type, ...]:
    """`T1 .. Tn` of `T1 -> .. -> Tn -> sort`."""
    found = []
    while isinstance(type_, Arrow):
        found.append(type_.argument)
        type_ = type_.result
    return tuple(found)


def output_sort(type_: Type) -> Sort:
    while isinstance(type_, Arrow):
        type_ = type_.result
    return type_


def sorts_in(type_: Type) -> Iterator[Sort]:
    """Every occurrence of a sort, left to right."""
    while isinstance(type_, Arrow):
        yield from sorts_in(type_.argument)
        type_ = type_.result
    yield type_


def shape(type_: Type) -> Type:
    """The type with all of its sorts identified."""
    if isinstance(type_, Arrow):
        return Arrow(shape(type_.argument), shape(type_.result))
    return BASE
