"""The LALR parser for the statements of an `.afs` file, and the syntax that it builds."""

import contextlib
import functools
import importlib.util
import json
import os
import sys
import threading
import zlib
from pathlib import Path

import lark
from lark import Lark, Token, Transformer, v_args

from afsc.compiler.core.types import Arrow, Sort, Type
from afsc.compiler.formats.syntax import Abstraction, Application, Declaration, Name, Node, RuleSyntax


def name_of(token: Token) -> str:
    """A quoted name is a JSON string."""
    return str(json.loads(token, strict=False) if token.startswith('"') else token.value)


def place(token: Token) -> int:
    return token.start_pos or 0


@v_args(inline=True)
class _Builder(Transformer[Token, Declaration | RuleSyntax]):
    def constant(self, name: Token, type_: Type) -> Declaration:
        return self.function(name, (), type_)

    def unary(self, name: Token, argument: Type, output: Type) -> Declaration:
        return self.function(name, (argument,), output)

    def function(self, name: Token, inputs: tuple[Type, ...], output: Type) -> Declaration:
        return Declaration(name_of(name), inputs, output, place(name))

    def inputs(self, *types: Type) -> tuple[Type, ...]:
        return types

    def sort(self, name: Token) -> Type:
        return Sort(name_of(name))

    def arrow(self, argument: Type, result: Type) -> Type:
        return Arrow(argument, result)

    def rule(self, left: Node, right: Node) -> RuleSyntax:
        return RuleSyntax(left, right)

    def name(self, name: Token, *args: Node) -> Node:
        return Name(name_of(name), args, place(name))

    def application(self, function: Node, argument: Node) -> Node:
        return Application(function, (argument,), function.at)

    def abstraction(self, sign: Token, name: Token, binder: Type | None, body: Node) -> Node:
        return Abstraction(name_of(name), binder, body, place(sign))


@functools.cache
def statement_parser() -> Lark:
    # Lark keeps its tables as a pickle, by default in the shared temporary folder. Loading one runs
    # code, so ours lies beside this module's bytecode, which is trusted already.
    folder = Path(importlib.util.cache_from_source(__file__)).parent
    with contextlib.suppress(OSError):
        folder.mkdir(0o755, exist_ok=True)
    return load_parser(folder)


def load_parser(folder: Path) -> Lark:
    """The parser, from tables that are kept in `folder` if it exists and is not open to all."""
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")

    version = f"{zlib.crc32(grammar.encode()):08x}.lark-{lark.__version__}.{sys.implementation.cache_tag}"
    tables = folder / f"grammar.{version}.pickle"
    if _is_protected(folder) and _is_protected(tables):
        # A damaged pickle can raise anything, and the remedy is always to build the tables again.
        with contextlib.suppress(Exception), tables.open("rb") as file:
            return Lark.load(file)
    parser = Lark(grammar, start="statement", parser="lalr", lexer="basic", transformer=_Builder())
    if _is_protected(folder):
        with contextlib.suppress(OSError):
            _save(parser, tables)
    return parser


def _save(parser: Lark, tables: Path) -> None:
    """Another run must never see half a file."""
    unfinished = tables.with_suffix(f".{os.getpid()}.{threading.get_ident()}.tmp")
    try:
        with open(unfinished, "xb", opener=lambda path, flags: os.open(path, flags, 0o644)) as file:
            parser.save(file)
        unfinished.replace(tables)
    finally:
        unfinished.unlink(missing_ok=True)


def _is_protected(path: Path) -> bool:
    try:
        return not path.stat().st_mode & 0o002
    except OSError:
        return False
