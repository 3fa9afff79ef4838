"""What is installed is the checkout's code, and all of it."""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from importlib import import_module
from pathlib import Path

import pytest

from support import ROOT
from support.running import EXAMPLES

FOLDERS = ("compiler", "encodings", "runtime")


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    names = (path.relative_to(folder) for path in paths)
    return {name for name in names if not any(part.startswith((".", "__pycache__")) for part in name.parts)}


@pytest.mark.parametrize("folder", FOLDERS)
def test_the_code_under_test_is_that_of_the_checkout(folder):
    installed = Path(next(iter(import_module(f"afsc.{folder}").__path__)))
    differing = [
        str(name)
        for name in sorted(files_in(ROOT / folder))
        if not (installed / name).exists()
        or (installed / name).read_bytes() != (ROOT / folder / name).read_bytes()
    ]
    assert not differing, "afsc is installed from other sources: install it again, or with `pip install -e`"


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from the source distribution of a copy, so that both are tested and no old build can help."""
    source = tmp_path_factory.mktemp("source")
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    for name in FOLDERS:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    run = subprocess.run([sys.executable, "-P", "-m", "build", "--no-isolation", source], capture_output=True)
    assert run.returncode == 0, run.stdout.decode() + run.stderr.decode()
    (built,) = (source / "dist").glob("*.whl")
    return built


def test_the_wheel_holds_every_source_and_data_file_and_no_other(wheel):
    with zipfile.ZipFile(wheel) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert packed == {f"afsc/{folder}/{name}" for folder in FOLDERS for name in files_in(ROOT / folder)}


def test_the_wheel_runs_outside_the_checkout(wheel, tmp_path):
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    script = """
import sys
from importlib.metadata import distribution
commands = {point.name: point.load() for point in distribution("afsc").entry_points}
assert commands["afsc"](["solve", sys.argv[1], "-q", "--html=page.html", "--certificate=proof.json"]) == 0
assert commands["afsc"](["check", sys.argv[1], "proof.json"]) == 0
assert commands["afsc-termcomp"](["--name"]) == 0
import afsc.encodings.joint
files = [getattr(module, "__file__", None) for name, module in sys.modules.items() if name.startswith("afsc")]
assert all(file.startswith(sys.argv[2]) for file in files if file), files
"""
    # With -S, the environment gives its libraries but cannot redirect imports to an editable install.
    libraries = [site, sysconfig.get_path("purelib"), sysconfig.get_path("platlib")]
    run = subprocess.run(
        [sys.executable, "-S", "-c", script, shutil.copy(EXAMPLES / "twice.afs", tmp_path), site],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, libraries))},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert (run.stdout, run.stderr) == ("YES\nACCEPTED YES\nafsc\n", "")
    assert "<style>" in (tmp_path / "page.html").read_text("utf-8")
