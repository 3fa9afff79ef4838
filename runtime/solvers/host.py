"""A program that makes a solver's Python bindings read SMT-LIB on standard input: `host.py SOLVER`.

It runs as a script and imports nothing of afsc. The bindings are optional and untyped, hence `Any`.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeAlias

#: Runs some commands and returns what they print.
Session: TypeAlias = Callable[[str], str]

_GO = b";afsc: go\n"


def _z3(z3: Any) -> Session:
    context = z3.Context()
    return lambda commands: str(z3.Z3_eval_smtlib2_string(context.ref(), commands))


def _cvc5(cvc5: Any) -> Session:
    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    solver.setOption("incremental", "false")

    def run(commands: str) -> str:
        parser = cvc5.InputParser(solver, symbols)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, commands, "query")
        printed = []
        while not (command := parser.nextCommand()).isNull():
            printed.append(command.invoke(solver, symbols))
        return "".join(printed)

    return run


def _bitwuzla(bitwuzla: Any) -> Session:
    parser = bitwuzla.Parser(bitwuzla.TermManager(), bitwuzla.Options())

    def run(commands: str) -> str:
        parser.parse(commands, False, False)  # It prints its answers itself.
        return ""

    return run


def main(name: str) -> None:
    bindings = import_module(name)
    new_session = {"z3": _z3, "cvc5": _cvc5, "bitwuzla": _bitwuzla}[name]
    session = new_session(bindings)
    lines: list[bytes] = []
    for line in sys.stdin.buffer:
        if line != _GO:
            lines.append(line)
            continue
        commands = b"".join(lines).decode("ascii", "ignore")  # Only comments hold anything else.
        lines.clear()
        if commands.strip() == "(reset)":
            session = new_session(bindings)
        else:
            print(session(commands), flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
