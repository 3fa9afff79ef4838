"""Writing `.afs` files, in blocks as Wanda reads them where that is unambiguous."""

from afsc.compiler.core.printing import quote, show_rule, show_type
from afsc.compiler.core.system import System, sides
from afsc.compiler.core.terms import Symbol, free_variables
from afsc.compiler.formats.expressible import require_plain_matching
from afsc.compiler.formats.naming import with_safe_names


def write_afs(system: System) -> str:
    require_plain_matching(system, ".afs")
    system = with_safe_names(system, one_type_per_name=True)
    variables = free_variables(*sides(system.rules))
    blocks = {
        "symbols": [_declaration(symbol) for symbol in system.symbols],
        "variables": [f"{name} : {show_type(variable.type)}" for name, variable in variables.items()],
        "rules": [show_rule(rule) for rule in system.rules],
    }
    if not (system.symbols and system.rules):
        blocks = {heading: [f"{heading}:", *lines] for heading, lines in blocks.items()}
    return "\n".join("".join(f"{line}\n" for line in lines) for lines in blocks.values())


def _declaration(symbol: Symbol) -> str:
    inputs = f"({' * '.join(map(show_type, symbol.inputs))}) --> " if symbol.inputs else ""
    return f"{quote(symbol.name)} : {inputs}{show_type(symbol.output)}"
