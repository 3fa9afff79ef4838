"""Reading loads no more than it needs, and the parser's tables are kept safely."""

import os
import subprocess
import sys

import pytest

from afsc.compiler.formats.afs.parser import load_parser
from support import CASES, ROOT

posix_only = pytest.mark.skipif(os.name != "posix", reason="uses POSIX permissions")


def test_only_afs_files_need_lark():
    script = (
        "import sys, afsc.compiler.formats.writer\n"
        "from afsc.compiler.formats.reader import read_file\n"
        "for path in sys.argv[1:]: read_file(path); print('lark' in sys.modules)"
    )
    paths = (
        CASES / "terminating/pattern-erases-at-once.ari",
        ROOT / "examples/group.xml",
        CASES / "paper/map.afs",
    )
    done = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["False", "False", "True"]


@posix_only
def test_tables_are_written_once(tmp_path):
    first = load_parser(tmp_path).parse("f(x) => x")
    (tables,) = tmp_path.iterdir()
    written = tables.stat()
    assert not written.st_mode & 0o022
    assert load_parser(tmp_path).parse("f(x) => x") == first
    assert tables.stat().st_mtime_ns == written.st_mtime_ns


@posix_only
def test_damaged_tables_are_replaced(tmp_path):
    first = load_parser(tmp_path).parse("a : o")
    (tables,) = tmp_path.iterdir()
    tables.write_bytes(b"")
    assert load_parser(tmp_path).parse("a : o") == first
    assert tables.stat().st_size > 0


@posix_only
def test_no_tables_in_a_shared_or_missing_folder(tmp_path):
    tmp_path.chmod(0o777)
    assert load_parser(tmp_path).parse("a : o") == load_parser(tmp_path / "missing").parse("a : o")
    assert not list(tmp_path.iterdir())
