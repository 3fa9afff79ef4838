"""What `.afs` files may look like."""

import pytest

from afsc.compiler.core.printing import show_rule, show_type
from afsc.compiler.core.terms import Bound, Fun, Lam, Var
from afsc.compiler.core.types import BASE, Arrow
from afsc.compiler.formats.reader import read_text

SYMBOLS = "a : o\nf : (o -> o * o) --> o\n"
VARIABLES = "F : o -> o\nx : o\n"
RULE = "f(F, x) => f(/\\y:o.F * y, a)\n"
CLEAN = f"{SYMBOLS}\n{VARIABLES}\n{RULE}"


def test_the_terms_that_are_read():
    system = read_text("g : (o -> o -> o) --> o\n\nx : o\n\ng(/\\y:o./\\z:o.x) => g(/\\x:o./\\z:o.x)")
    (g,), ((left, right),) = system.symbols, system.rules
    assert (g.name, g.inputs, g.output) == ("g", (Arrow(BASE, Arrow(BASE, BASE)),), BASE)
    assert left == Fun(g, (Lam(BASE, Lam(BASE, Var("x", BASE))),))
    assert right == Fun(g, (Lam(BASE, Lam(BASE, Bound(1, BASE))),))


@pytest.mark.parametrize(
    "text",
    [
        f"\n\n{SYMBOLS}\n \n\t\n{VARIABLES}\n\n{RULE}\n\n",
        f"# title\n\n{SYMBOLS}\n// the variables\n{VARIABLES}\n{RULE.strip()} # why (\n",
        CLEAN.replace("a : o\n", "a : o\n# a comment is not a blank line\n"),
        f"{SYMBOLS}\n{VARIABLES}{RULE}",
        f"symbols:\n{SYMBOLS}variables:\n{VARIABLES}rules:\n{RULE}",
        f"Variables\n{VARIABLES}\nRULES:\n  {RULE}symbols:\n" + SYMBOLS.replace("\n", "\n\n"),
        CLEAN.replace("/\\", "λ"),
        CLEAN.replace("/\\", "λ "),
        CLEAN.replace("/\\", "\\"),
        CLEAN.replace("y:o.", "y."),
        CLEAN.replace("/\\y:o.", "λy."),
        CLEAN.replace("-->", "⟶").replace("->", "→").replace("=>", "→").replace("o * o", "o × o"),
        CLEAN.replace("=>", "⇒").replace("F * y", "F · y"),
        CLEAN.replace("=>", "->"),
        CLEAN.replace(" ", ""),
        CLEAN.replace(" ", "\u00a0"),
        CLEAN.replace("=> ", "=>\n  "),
        CLEAN.replace("=> ", "\n=> "),
        CLEAN.replace(", ", ",\n"),
        CLEAN.replace("a : o", "a : () --> o").replace("a)", "a())"),
        CLEAN.replace("f(", '"f"(').replace("a :", '"\\u0061" :'),
        CLEAN.replace("F * y", "((F) * (y))").replace("F : o -> o", "F : ((o) -> o)"),
    ],
)
def test_other_spellings(text):
    assert read_text(text) == read_text(CLEAN)


@pytest.mark.parametrize(
    "name", ["f'", "_", "0", "λίστα", "πολλά", "सूची", "列表", "x₁", "∘", "e\u0301", "rules"]
)
def test_names(name):
    text = f"{name} : ({name}) --> {name}\n\nx : {name}\n\n{name}(x) => (λy:{name}.y) * x\n"
    assert [symbol.name for symbol in read_text(text).symbols] == [name]


def test_application_is_to_the_left_and_a_binder_reaches_far():
    text = "g : o -> (o -> o) -> o\n\nx : o\n\ng * x => (\\y.\\G.g * y * \\z.G * z) * x"
    (rule,) = read_text(text).rules
    assert show_rule(rule) == "g * x => (/\\y:o./\\G:(o -> o).g * y * (/\\z:o.G * z)) * x"


def test_a_bare_binder_takes_its_declared_type():
    (rule,) = read_text("a : o\n\ny : n -> n\nx : o\n\n/\\y.x => /\\z.a").rules
    assert show_type(rule.right.type) == "(n -> n) -> o"


@pytest.mark.parametrize(
    "text",
    [
        "a : o\nb : o\n\na => b",
        "a : o\nf : (o) --> o\n\nf(a) => a",
        "f : (o) --> o\na : o\n\n\nf(a) => a",
        "symbols:\nf : (o) --> o\na : o\nrules:\nf(a) => a",
        "a : o\nf : (o) --> o\n\n",
    ],
)
def test_systems_without_variables(text):
    assert len(read_text(text).symbols) == 2


def test_matching():
    text = "h : (o -> o -> o) --> o\na : o\n\nZ : o -> o -> o\n\nh(/\\x.Z * x) => Z * a * h(Z)"
    shown = [show_rule(read_text(text, matching=way).rules[0]) for way in ("plain", "pattern")]
    assert shown == ["h(/\\x:o.Z * x) => Z * a * h(Z)", "h(/\\x:o.Z[x]) => Z[a] * h(/\\x:o.Z[x])"]
