"""The cactus plot and the scatter plot. matplotlib is an optional extra, imported only to draw."""

from __future__ import annotations

import importlib.util
import io
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from afsc.runtime.bench.errors import BenchError
from afsc.runtime.bench.results.scores import Series

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_SUFFIXES = (".png", ".svg", ".pdf")
_SHORTEST = 0.01  # A logarithmic axis has no place for a time that was rounded to 0.
_MARKERS = "os^Dv<>PX"


def require_plotting(path: Path) -> None:
    """Refuse a plot that could not be written, before hours are spent on the run."""
    if path.suffix.lower() not in _SUFFIXES:
        raise BenchError(f"{path}: the name of a plot must end in one of {', '.join(_SUFFIXES)}")
    if importlib.util.find_spec("matplotlib") is None:
        raise BenchError("plots need matplotlib: pip install 'afsc[plot]'")


def cactus(series: Sequence[Series]) -> Figure:
    """For each tool with times, how many problems it decides within a given time for each."""
    figure, axes = _figure(8.0, 4.8)
    ranked = sorted((one for one in series if one.timed), key=lambda one: -len(one.decided))
    for index, one in enumerate(ranked):
        times = sorted(max(one.seconds(name), _SHORTEST) for name in one.decided)
        axes.plot(
            range(1, len(times) + 1),
            times,
            label=f"{one.name} ({len(times)})",
            linestyle="--" if one.from_reference else "-",
            linewidth=1.2,
            marker=_MARKERS[index % len(_MARKERS)],
            markersize=3,
        )
    limit = max(one.timeout for one in series)
    axes.set(xlabel="problems decided", ylabel="seconds for each problem", yscale="log")
    axes.set_xlim(left=0)
    axes.set_ylim(min(axes.get_ylim()[0], limit / 100), limit * 1.2)
    axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    axes.yaxis.set_major_formatter("{x:g}")
    figure.legend(loc="outside right upper", frameon=False, fontsize="small")
    return figure


def scatter(across: Series, up: Series) -> Figure:
    """One point for each problem that both tried. What a tool did not decide lies beyond its limit."""
    figure, axes = _figure(5.6, 5.9)
    limit = max(across.timeout, up.timeout)
    beyond = 2 * limit
    points: dict[str, list[tuple[float, float]]] = {"YES": [], "NO": [], "neither": [], "conflict": []}
    sides = [(one, one.decided) for one in (across, up)]
    for name in sorted(across.entries.keys() & up.entries.keys()):
        x, y = (max(one.seconds(name), _SHORTEST) if name in decided else beyond for one, decided in sides)
        answers = {one.entries[name].outcome for one, decided in sides if name in decided}
        points["conflict" if len(answers) > 1 else min(answers, default="neither")].append((x, y))
    styles = [("o", "tab:blue"), ("^", "tab:orange"), ("s", "tab:gray"), ("X", "tab:red")]
    for (kind, found), (marker, colour) in zip(points.items(), styles, strict=True):
        if found:
            xs, ys = zip(*found, strict=True)
            axes.scatter(xs, ys, s=22, marker=marker, color=colour, alpha=0.6, label=f"{kind} ({len(found)})")
    low = min([limit / 10, *(min(point) for found in points.values() for point in found)]) / 1.5
    span = (low, beyond * 1.5)
    axes.plot(span, span, color="gray", linewidth=0.8, zorder=0)
    axes.set(xscale="log", yscale="log", xlim=span, ylim=span, aspect="equal")
    axes.set(xlabel=f"{across.name} (seconds)", ylabel=f"{up.name} (seconds)")
    ticks = [10.0**power for power in range(-2, 7) if low <= 10.0**power <= limit]
    for axis, draw_line in ((axes.xaxis, axes.axvline), (axes.yaxis, axes.axhline)):
        draw_line(limit, color="gray", linewidth=0.8, linestyle=":")
        axis.set_ticks([*ticks, beyond], [*(f"{tick:g}" for tick in ticks), "open"])
    axes.minorticks_off()
    figure.legend(loc="outside upper center", ncols=4, frameon=False, fontsize="small")
    return figure


def scatter_axes(names: Sequence[str], timed: Sequence[str]) -> tuple[str, str]:
    """The two series to plot: those named, or else the first two that have times."""
    chosen = [name if name in timed else f"{name}*" for name in names] or timed[:2]
    if len(chosen) != 2 or not set(chosen) <= set(timed):
        raise BenchError(f"a scatter plot needs two tools with times; this run has: {', '.join(timed)}")
    return chosen[0], chosen[1]


def save(figure: Figure, path: Path) -> None:
    data = io.BytesIO()
    figure.savefig(data, format=path.suffix[1:].lower(), dpi=150)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data.getvalue())


def _figure(width: float, height: float) -> tuple[Figure, Axes]:
    # A bare Figure needs no display and, unlike pyplot, keeps no global state.
    from matplotlib.figure import Figure

    figure = Figure(figsize=(width, height), layout="constrained")
    axes = figure.add_subplot()
    axes.grid(alpha=0.25)
    return figure, axes
