"""Terminals, pipes and locales."""

import json
import os
import pty
import subprocess
from contextlib import suppress

import pytest

from support.running import AFSC, MAP, afsc, with_search

GREEK = "α : o\n\nx : o\n\nα => α\n"
ASCII = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}


def on_terminal(*words, **env):
    ours, theirs = pty.openpty()
    env = {**os.environ, "TERM": "xterm", "NO_COLOR": "", "PYTHONIOENCODING": "utf-8", **env}
    with subprocess.Popen([*AFSC, *words], stdout=theirs, stderr=theirs, env=env):
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # Linux reports the end of a terminal as an error.
            while data := os.read(ours, 2**16):
                shown += data
    os.close(ours)
    return shown.decode()


@pytest.mark.parametrize(
    ("env", "colour", "signs"),
    [
        ({}, True, True),
        ({"NO_COLOR": "1"}, False, True),
        ({"TERM": "dumb"}, False, False),
        (ASCII, True, False),
    ],
)
def test_colour_and_unicode_on_a_terminal(env, colour, signs):
    shown = on_terminal("show", MAP, **env)
    assert ("\x1b[" in shown, "⇒" in shown) == (colour, signs)


def test_progress_is_erased_before_the_answer(tmp_path):
    shown = on_terminal("solve", MAP, **with_search(tmp_path, "time.sleep(1.3)"))
    progress, _, answer = shown.rpartition("\r\x1b[K")
    assert " of 60 s" in progress and "\n" not in progress
    assert answer.startswith("MAYBE\r\n") and "⇒" in answer


def test_names_that_the_locale_cannot_show():
    assert "\\u03b1" in afsc("solve", "-", input=GREEK, env=ASCII).stdout
    assert "α" in json.loads(afsc("show", "-", "--json", input=GREEK, env=ASCII).stdout)["rules"][0]
    assert "α => α" in afsc("convert", "-", "--to=afs", input=GREEK, env=ASCII).stdout


@pytest.mark.parametrize("words", [("solve", MAP), ("--help",)])
def test_a_reader_that_has_left(words):
    with subprocess.Popen([*AFSC, *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_closed_streams():
    shell = ("/bin/sh", "-c", 'exec "$@" <&- 2>&-', "sh", *AFSC)
    assert afsc("solve", MAP, "-q", command=shell).stdout == "YES\n"
    run = afsc("solve", "-", command=shell)
    assert (run.returncode, run.stdout) == (2, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no device that is always full")
def test_a_full_disk():
    run = afsc("show", MAP, command=("/bin/sh", "-c", 'exec "$@" > /dev/full', "sh", *AFSC))
    assert (run.returncode, run.stderr) == (2, "standard output: no space left on device\n")
