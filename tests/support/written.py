"""Small systems written inside a test, and rules as the text that a test expects."""

from afsc.compiler.core.printing import show_rule
from afsc.compiler.core.substitution import shift
from afsc.compiler.core.terms import Bound, Lam, with_args
from afsc.compiler.formats.reader import read_file, read_text
from support import CASES

SYMBOLS = (
    "a : o; b : o; s : (o) --> o; f : (o) --> o; g : (o) --> o; p : (o * o) --> o; q : (o * o) --> o; "
    "h : (o -> o) --> o; k : (o -> o) --> o; m : (o -> o * o) --> o; n : (o -> o -> o) --> o; "
    "d : o -> o; e : o -> o -> o; t : (o) --> o -> o; u : (o -> o) --> o -> o; w : ((o -> o) -> o) --> o"
)
VARIABLES = "X : o; Y : o; F : o -> o; G : o -> o; H : o -> o -> o; K : (o -> o) -> o"


def written(*rules, symbols=SYMBOLS, variables=VARIABLES, matching="plain"):
    """Declarations are separated by semicolons."""
    blocks = (symbols.split("; "), variables.split("; "), rules)
    return read_text("\n\n".join("\n".join(block) for block in blocks) + "\n", matching=matching)


def rule(text, matching="plain"):
    return written(text, matching=matching).rules[0]


def term(text):
    return rule(f"{text} => {text}").left


def case(name):
    """Such as `paper/twice`."""
    return read_file(CASES / f"{name}.afs")


def shown(rules, sign="=>"):
    return [show_rule(each, sign) for each in rules]


def abstract(variable, body):
    """`/\\variable.body`, for a free variable of arity 0."""

    def bind(term, depth):
        if term == variable:
            return Bound(depth, variable.type)
        inner = depth + isinstance(term, Lam)
        return with_args(term, [bind(arg, inner) for arg in term.args]) if term.args else term

    return Lam(variable.type, bind(shift(body, 1), 0), variable.name)
