"""The harness with the real prover, through the real command."""

import json
import subprocess

from support import ROOT
from support.benching import PROGRAM, write_set


def afsc_bench(*words):
    command = [*PROGRAM, "--json", "-j", "1", *map(str, words)]
    done = subprocess.run(command, capture_output=True, text=True)
    return done.returncode, json.loads(done.stdout)


def test_a_grid_of_shuffled_problems_has_answers_phases_and_formulas(tmp_path):
    twice = (ROOT / "examples/twice.afs").read_text()
    folder = write_set(tmp_path / "set", {"twice.afs": twice}, "problem|expected\ntwice.afs|YES\n")
    status, run = afsc_bench(folder, "--logic", "bv,lia", "--shuffle", 1)
    assert status == 0
    assert [(r["tool"], r["outcome"], r["note"]) for r in run["records"]] == [
        ("joint-bv-z3", "YES", ""),
        ("joint-lia-z3", "YES", ""),
    ]
    for record in run["records"]:
        assert record["phase_seconds"]["solving"] > 0
        assert any(attempt["status"] == "sat" and attempt["nodes"] > 0 for attempt in record["attempts"])


def test_disable_is_passed_on_and_a_contradiction_fails(tmp_path):
    looping = "(format TRS) (fun f 1) (rule (f x) (f (f x)))"
    folder = write_set(tmp_path / "set", {"loop.ari": looping}, "problem|expected\nloop.ari|YES\n")
    status, run = afsc_bench(folder)
    assert (status, run["records"][0]["outcome"], len(run["failures"])) == (1, "NO", 1)
    status, run = afsc_bench(folder, "--disable", "loops,static,dynamic,rule-removal")
    assert (status, run["records"][0]["outcome"]) == (0, "MAYBE")


def test_an_unreadable_problem_is_an_error_with_its_name(tmp_path):
    status, run = afsc_bench(write_set(tmp_path / "set", {"broken.ari": "(format TRS"}))
    [record] = run["records"]
    assert (status, record["outcome"]) == (0, "ERROR")
    assert record["reason"].startswith("set/broken.ari:1:")
