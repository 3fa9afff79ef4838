"""Reading `.afs` files: telling the symbols from the variables, by headings or by blank lines."""

import re
from collections.abc import Sequence
from itertools import islice

from afsc.compiler.core.limits import MAX_RULES
from afsc.compiler.core.printing import quote
from afsc.compiler.formats.afs.statements import Heading, Statement, statements
from afsc.compiler.formats.errors import Source
from afsc.compiler.formats.syntax import (
    TOO_MANY_RULES,
    Application,
    Declaration,
    Draft,
    Name,
    RuleSyntax,
    by_name,
    free_names,
    signature,
)

_USE_HEADINGS = "use the headings symbols:, variables: and rules:"
_LINE_WITH_RULE = r'(?m)^[^\n"#/]*(?:=>|⇒)'


def parse_afs(source: Source) -> Draft:
    _refuse_too_many_rules(source)
    found = list(statements(source))
    rules = [statement for _, statement in found if isinstance(statement, RuleSyntax)]
    if len(rules) > MAX_RULES:
        raise source.error(rules[MAX_RULES].left.at, TOO_MANY_RULES)
    if not found:
        raise source.error(0, "the file holds only comments")
    if any(isinstance(statement, Heading) for _, statement in found):
        symbols, variables = _by_headings(source, [statement for _, statement in found])
    else:
        symbols, variables = _by_blocks(source, found, rules)
    for variable in variables:
        if variable.inputs:
            reason = f"{quote(variable.name)} is declared with --> among the variables, which have no arity"
            raise source.error(variable.at, f"{reason}: if it is a symbol, move it, or {_USE_HEADINGS}")
    by_name(source, sorted(symbols + variables, key=lambda declaration: declaration.at))
    return Draft(signature(source, symbols), {v.name: v.output for v in variables}, rules, "error")


def _refuse_too_many_rules(source: Source) -> None:
    """Counting the arrows is far quicker than parsing up to the limit."""
    if source.text.count("\n") >= MAX_RULES:
        for beyond in islice(re.finditer(_LINE_WITH_RULE, source.text), MAX_RULES, None):
            raise source.error(beyond.start(), TOO_MANY_RULES)


def _by_headings(source: Source, found: Sequence[Statement]) -> tuple[list[Declaration], list[Declaration]]:
    declared: dict[str, list[Declaration]] = {"symbols": [], "variables": []}
    section = None
    for statement in found:
        match statement:
            case Heading(name):
                section = name
            case Declaration() if section in declared:
                declared[section].append(statement)
            case Declaration():
                raise source.error(statement.at, "this declaration is not under symbols: or variables:")
            case RuleSyntax(left) if section != "rules":
                raise source.error(left.at, "this rule is not under rules:")
    return declared["symbols"], declared["variables"]


def _by_blocks(
    source: Source, found: Sequence[tuple[int, Statement]], rules: Sequence[RuleSyntax]
) -> tuple[list[Declaration], list[Declaration]]:
    blocks: list[list[Declaration]] = []
    gap_before_rules = None
    for blank_lines, statement in found:
        if not isinstance(statement, Declaration):
            gap_before_rules = blank_lines if gap_before_rules is None else gap_before_rules
        elif gap_before_rules is not None:
            raise source.error(statement.at, f"a declaration follows the rules: move it, or {_USE_HEADINGS}")
        elif blocks and not blank_lines:
            blocks[-1].append(statement)
        else:
            blocks.append([statement])
    if not rules and source.text[len(source.text.rstrip()) :].count("\n") < 2:
        reason = "the file ends among the declarations: is it cut off?"
        raise source.error_at_end(f"{reason} If there are no rules, end it with a blank line")
    if len(blocks) > 2:
        reason = "a third block of declarations makes it ambiguous which are the variables"
        raise source.error(blocks[2][0].at, f"{reason}: remove a blank line, or {_USE_HEADINGS}")
    symbols, variables = [*blocks, [], []][:2]
    # Two blank lines enclose an empty block of variables. With fewer, one may have been forgotten.
    if len(blocks) == 1 and gap_before_rules in (0, 1) and (doubtful := _possible_variable(symbols, rules)):
        reason = f"it is ambiguous whether {quote(doubtful.name)} is a constant or a variable"
        raise source.error(
            doubtful.at, f"{reason}: put a blank line before the variables, or {_USE_HEADINGS}"
        )
    return symbols, variables


def _possible_variable(block: Sequence[Declaration], rules: Sequence[RuleSyntax]) -> Declaration | None:
    """The last name in use that a blank line inside the block could turn into a variable."""
    used: set[str] = set()
    constants: set[str] = set()
    for left, right in rules:
        on_the_left = free_names(left)
        used |= on_the_left
        constants |= free_names(right) - on_the_left
        while isinstance(left, Application):
            left = left.function
        if isinstance(left, Name):
            constants.add(left.name)
    for declaration in reversed(block):
        if declaration.inputs or declaration.name in constants:
            break
        if declaration.name in used:
            return declaration
    return None
