"""Splitting an `.afs` file into statements, and parsing each.

A statement ends with its line, unless a bracket is open or a sign joins the line to the next.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from lark import Token, UnexpectedCharacters, UnexpectedToken
from lark.parsers.lalr_interactive_parser import InteractiveParser

from afsc.compiler.core.limits import MAX_TERM_DEPTH
from afsc.compiler.formats.afs.parser import name_of, place, statement_parser
from afsc.compiler.formats.errors import InputError, Source
from afsc.compiler.formats.syntax import TERM_TOO_DEEP, Declaration, RuleSyntax

HEADINGS = ("symbols", "variables", "rules")

_JOINING = ("_REWRITES", "_ARROW", "_YIELDS", "_TIMES", "_DOT")
_WORDS = {
    "NAME": "a name",
    "LAMBDA": "/\\",
    "_OPEN": "(",
    "_CLOSE": ")",
    "_COMMA": "a comma",
    "_COLON": "a colon",
    "_DOT": "a dot",
    "_TIMES": "*",
    "_REWRITES": "=>",
    "_YIELDS": "-->",
    "_ARROW": "->",
    "$END": "the end of the line",
}


class Heading(NamedTuple):
    name: str
    at: int


Statement: TypeAlias = Heading | Declaration | RuleSyntax


def statements(source: Source) -> Iterator[tuple[int, Statement]]:
    """Each statement, after the number of blank lines before it. A line with a comment is not blank."""
    end = 0
    for tokens in _token_groups(source):
        lines_between = source.text[end : place(tokens[0])].split("\n")[1:-1]
        yield sum(not line.strip() for line in lines_between), _parse(source, tokens)
        end = _end(tokens[-1])


def _end(token: Token) -> int:
    return place(token) + len(token)


def _token_groups(source: Source) -> Iterator[list[Token]]:
    group: list[Token] = []
    opened: list[Token] = []
    for token in _tokens(source):
        if group and token.line != group[-1].line and not opened and not _continues(group, token):
            yield group
            group = []
        if token.type == "_OPEN":
            opened.append(token)
            if len(opened) > MAX_TERM_DEPTH:
                raise source.error(place(token), TERM_TOO_DEEP)
        elif token.type == "_CLOSE":
            if not opened:
                raise source.error(place(token), "this bracket closes nothing")
            opened.pop()
        elif opened and token.type in ("_REWRITES", "_YIELDS"):
            raise source.error(place(opened[-1]), "this bracket is never closed")
        group.append(token)
    if opened:
        raise source.error(place(opened[-1]), "this bracket is never closed")
    if group:
        yield group


def _continues(group: list[Token], token: Token) -> bool:
    """Without the indentation, a missing right side would be blamed on the next rule."""
    is_indented = (token.column or 0) > (group[0].column or 0)
    return token.type in _JOINING or (group[-1].type in _JOINING and is_indented)


def _tokens(source: Source) -> Iterator[Token]:
    try:
        for token in statement_parser().lex(source.text):
            if token.startswith('"'):
                try:
                    name_of(token).encode()
                except ValueError:
                    raise source.error(place(token), "this quoted name has an invalid escape") from None
            yield token
    except UnexpectedCharacters as error:
        raise source.error(error.pos_in_stream or 0, _about_character(error.char)) from None


def _about_character(char: str) -> str:
    if char == '"':
        return "this quoted name is never closed"
    if char in "[]":
        return "square brackets are not .afs syntax: for a pattern, write Z * x and use pattern matching"
    shown = f"{char} (U+{ord(char):04X})" if not char.isascii() else char
    return f'unexpected character {shown}: a name that holds it needs "quotes"'


def _parse(source: Source, tokens: list[Token]) -> Statement:
    first, *rest = tokens[:3]
    if first.lower() in HEADINGS and rest in ([], [":"]):
        return Heading(first.lower(), place(first))
    try:
        statement: Statement = _fed(tokens).feed_token(Token("$END", ""))
    except UnexpectedToken as error:
        raise _unexpected(source, tokens, error.token) from None
    return statement


def _fed(tokens: list[Token]) -> InteractiveParser:
    parser = statement_parser().parse_interactive()
    for token in tokens:
        parser.feed_token(token)
    return parser


def _unexpected(source: Source, tokens: list[Token], token: Token) -> InputError:
    before = tokens if token.type == "$END" else [t for t in tokens if place(t) < place(token)]
    expected = [kind for kind in _WORDS if _may_follow(before, kind)]
    words = [_WORDS[kind] for kind in expected if kind != "_ARROW" or "_REWRITES" not in expected]
    wanted = " or ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
    if token.type == "$END":
        return source.error(_end(tokens[-1]), f"the line ends too early: expected {wanted}")
    return source.error(place(token), f"unexpected {token}: expected {wanted}")


def _may_follow(tokens: list[Token], kind: str) -> bool:
    # What an LALR parser says that it expects is merged from several contexts, so each kind is tried.
    try:
        _fed([*tokens, Token(kind, "x")])
    except UnexpectedToken:
        return False
    return True
