"""Writing a system in any format, or refusing where the format would say something else."""

from afsc.compiler.core.limits import deep_recursion
from afsc.compiler.core.system import System
from afsc.compiler.formats.afs.writing import write_afs
from afsc.compiler.formats.ari.writing import write_ari
from afsc.compiler.formats.errors import NotExpressible
from afsc.compiler.formats.xtc.writing import write_xtc

__all__ = ["NotExpressible", "write"]

_WRITERS = {"afs": write_afs, "xtc": write_xtc, "ari": write_ari}


def write(system: System, target: str) -> str:
    """Symbols and sorts keep their names. Variables may be renamed, and higher-order ARI curries."""
    if target not in _WRITERS:
        raise ValueError(f"the formats are afs, xtc and ari, not {target!r}")
    if system.doubts:
        raise NotExpressible(f"no format can record this doubt about the input: {system.doubts[0]}")
    with deep_recursion():
        return _WRITERS[target](system)
