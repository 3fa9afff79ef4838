"""Stand-ins for provers. A mock problem is a shell script, and the mock prover is the shell that runs it."""

import argparse
import os
import sys
import time

from afsc.runtime.bench import command

MOCK = ("--rivals-only", "--rival", "mock=sh {file}")
PROGRAM = (sys.executable, "-m", "afsc.runtime", "bench")


def bench(*words):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    return command.run(parser.parse_args(list(map(str, words))))


def write_set(folder, scripts, reference=None):
    """`reference` is the table's text, with `|` for each tab."""
    for name, script in scripts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(script + "\n")
    if reference is not None:
        (folder / "reference.tsv").write_text(reference.replace("|", "\t"))
    return folder


def sleeper(pid_file):
    """A script that says who it is and then waits."""
    return f"echo $$ > {pid_file}.new; mv {pid_file}.new {pid_file}; exec sleep 60"


def is_gone(pid_file):
    try:
        os.kill(int(pid_file.read_text()), 0)
    except ProcessLookupError:
        return True
    return False


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()
