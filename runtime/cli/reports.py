"""What `afsc solve` prints: in full from the worker, or in brief if the worker ran out of time for that."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Literal, TypeAlias

from afsc.runtime.result import Result
from afsc.runtime.supervision.job import Evidence, Report

Form: TypeAlias = Literal["answer", "text", "json"]


def full_reports(
    evidence: Evidence, *, form: Form, colour: bool, unicode: bool, title: str | None
) -> Iterator[Report]:
    """The report for standard output, and then a page if it has a `title`."""
    system, result, route_stages = evidence
    if form == "json":
        from afsc.runtime.report.data import result_json

        yield Report(form, json_text(result_json(system, result, route_stages=route_stages), result))
    elif form == "text":
        from afsc.runtime.report.style import Style
        from afsc.runtime.report.text import render_result

        yield Report(form, render_result(system, result, Style(colour, unicode), route_stages=route_stages))
    if title is not None:
        from afsc.runtime.report.page import render_page

        yield Report("page", render_page(system, result, title, route_stages=route_stages))


def bare_report(result: Result, form: Form) -> str:
    """This takes no time whatever the problem: it walks no term and imports next to nothing."""
    if form == "answer":
        return f"{result.answer}\n"
    if form == "text":
        return f"{result.answer}\n\n{_summary(result)}\n"
    import json

    data = {
        "answer": result.answer,
        "certificate": None if result.certificate is None else json.loads(result.certificate),
        "reason": result.reason,
        "seconds": result.seconds,
        "phase_seconds": dict(result.phase_seconds),
        "attempts": [asdict(attempt) for attempt in result.attempts],
        "unfinished": [],
        "bug": result.bug,
    }
    return json_text(data, result)


def bare_page(result: Result) -> str:
    from html import escape

    head = f'<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{result.answer}</title>\n'
    return f"{head}<h1>{result.answer}</h1>\n<p>{escape(_summary(result))}</p>\n</html>\n"


def json_text(data: dict[str, object], result: Result) -> str:
    import json

    return json.dumps({**data, "smt2_dir": result.smt2_dir}) + "\n"


def _summary(result: Result) -> str:
    if result.answer != "MAYBE":
        return "The checker accepted the proof, but it could not be written out within the limits."
    reason = "".join(char if char.isprintable() else "?" for char in result.reason)
    return f"{reason[:1].upper()}{reason[1:]}."
