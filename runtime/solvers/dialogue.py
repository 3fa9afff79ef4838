"""The SMT-LIB dialogue with a solver's process: a script, the verdict, and the values of a model."""

import time
from collections.abc import Sequence

from afsc.runtime.solvers.child import Child, Failed
from afsc.runtime.solvers.interface import Reply, Sat, Unknown, Unsat
from afsc.runtime.solvers.models import parse_model

#: A comment to any solver. To `host.py`, which has to find where commands end, it says "run these".
GO = ";afsc: go\n"

_LONGEST_MODEL = 2**25


class ProcessSolver:
    """A solver that reads SMT-LIB on its standard input.

    A `persistent` one answers each command as it arrives and understands `(reset)`, so one process serves
    many queries. Any other gets a process for each query, and all of its input at once.
    """

    def __init__(self, command: Sequence[str], persistent: bool) -> None:
        self._command = tuple(command)
        self._persistent = persistent
        self._child: Child | None = None
        self._warm_up()

    def solve(self, script: str, constants: Sequence[str], seconds: float) -> Reply:
        if seconds <= 0:
            return Unknown("timeout", timed_out=True)
        deadline = time.monotonic() + seconds
        try:
            self._child = self._child or Child(self._command)
            reply = self._ask(self._child, script, constants, deadline)
            if self._persistent:
                self._child.send(f"(reset)\n{GO}")
                return reply
        except TimeoutError:
            reply = Unknown("timeout", timed_out=True)
        except Failed as failure:
            reply = Unknown(f"the solver {failure}")
        except OSError as error:
            reply = Unknown(f"the solver could not be run: {error.strerror}")
        except BaseException:
            self.close()  # Its answer must not be taken for that of the next query.
            raise
        self.close()
        self._warm_up()
        return reply

    def close(self) -> None:
        child, self._child = self._child, None
        if child is not None:
            child.kill()

    def _warm_up(self) -> None:
        """Start the process now, so that it loads while the next formula is built."""
        if self._persistent:
            try:
                self._child = Child(self._command)
            except OSError:
                self._child = None  # The next query tries again, and gives the reason.

    def _ask(self, child: Child, script: str, constants: Sequence[str], deadline: float) -> Reply:
        request = f"(get-value ({' '.join(constants)}))\n" if constants else ""
        if self._persistent:
            child.send(f"{script}\n{GO}")
        else:
            child.send(f"{script}\n{request}(exit)\n", last=True)
        match verdict := _next_line(child, deadline):
            case "sat" if not constants:
                return Sat({})
            case "sat":
                if self._persistent:
                    child.send(request + GO)
                return Sat(_read_values(child, constants, deadline))
            case "unsat":
                return Unsat()
            case "unknown":
                return Unknown("the solver gave up")
            case "timeout":
                raise TimeoutError
        raise Failed(f"printed {verdict[:200]!r}")


def _next_line(child: Child, deadline: float) -> str:
    while True:
        line = child.read_line(deadline).strip()
        if line and line != "success" and not line.startswith(";"):
            return line


def _read_values(child: Child, constants: Sequence[str], deadline: float) -> dict[str, int]:
    lines: list[str] = []
    depth = size = 0
    while depth > 0 or not lines:
        line = _next_line(child, deadline)
        lines.append(line)
        depth += line.count("(") - line.count(")")
        size += len(line) + 1
        if size > min(_LONGEST_MODEL, 2**16 + 1000 * len(constants)):
            raise Failed("printed a model without end")
    try:
        model = parse_model("\n".join(lines))
        return {name: model[name] for name in constants}
    except ValueError as error:
        raise Failed(f"printed no model: {error}") from None
    except KeyError as error:
        raise Failed(f"gave no value for {error.args[0]}") from None
