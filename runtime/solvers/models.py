"""Reading the answers to `get-value` and `get-model`, as the solvers print them."""

import re
from typing import TypeAlias

_Expression: TypeAlias = "str | list[_Expression]"

_TOKEN = re.compile(r'[()]|[^\s()|";]+|\|[^|]*\||"[^"]*"|;[^\n]*|\S')
_LITERAL = re.compile(r"#b([01]+)|#x([0-9a-fA-F]+)|(-?[0-9]+)")


def parse_model(text: str) -> dict[str, int]:
    """The value of each constant. Booleans are 0 and 1; bit-vectors are unsigned.

    The text may start with `sat` and may hold several answers. Anything else raises ValueError.
    """
    answers = [item for item in _expressions(text.removeprefix("\ufeff")) if item != "success"]
    if answers[:1] == ["sat"]:
        del answers[0]
    elif answers[:1] in (["unsat"], ["unknown"]):
        raise ValueError(f"the solver answered {answers[0]}, so there is no model")
    if not answers:
        raise ValueError("ask the solver for one with (get-model)")
    model: dict[str, int] = {}
    for answer in answers:
        for entry in _entries(answer):
            if (binding := _binding(entry)) is not None:
                name, value = binding
                if model.setdefault(name, value) != value:
                    raise ValueError(f"{name} has two values")
    return model


def _entries(answer: _Expression) -> list[_Expression]:
    match answer:
        case ["model", *entries]:
            return entries
        case ["define-fun" | "=", *_]:  # Yices prints its definitions with no list around them.
            return [answer]
        case ["error", str(message)]:
            raise ValueError(f"the solver reported an error: {message[:200]}")
        case list(entries):
            return entries
    raise ValueError(f"expected a model, found {_sketch(answer)}")


def _binding(entry: _Expression) -> tuple[str, int] | None:
    match entry:
        case [str(name), term] | ["=", str(name), term]:
            if (value := _value(term)) is not None:
                return name.strip("|"), value
        case ["define-fun", str(name), list(parameters), _, term]:
            # Z3 repeats the script's own definitions, whose bodies are formulas.
            value = None if parameters else _value(term)
            return None if value is None else (name.strip("|"), value)
    raise ValueError(f"expected a constant and its value, found {_sketch(entry)}")


def _value(term: _Expression) -> int | None:
    match term:
        case "true":
            return 1
        case "false":
            return 0
        case str() if literal := _LITERAL.fullmatch(term):
            binary, hexadecimal, decimal = literal.groups()
            return int(binary, 2) if binary else int(hexadecimal, 16) if hexadecimal else int(decimal)
        case ["-", str(digits)] if digits.isdecimal():
            return -int(digits)
        case ["_", str(word), str()] if word.startswith("bv") and word[2:].isdecimal():
            return int(word[2:])
    return None


def _expressions(text: str) -> list[_Expression]:
    current: list[_Expression] = []
    enclosing: list[list[_Expression]] = []
    for token in _TOKEN.findall(text):
        if token == "(":
            enclosing.append(current)
            current = []
        elif token == ")":
            if not enclosing:
                raise ValueError("a bracket is closed that was never opened")
            enclosing[-1].append(current)
            current = enclosing.pop()
        elif token[0] != ";":
            current.append(token)
    if enclosing:
        raise ValueError("the model is cut off: a bracket is not closed")
    return current


def _sketch(expression: _Expression) -> str:
    if isinstance(expression, str):
        return repr(expression[:60])
    return "(" + " ".join(part[:30] if isinstance(part, str) else "(..)" for part in expression[:5]) + ")"
