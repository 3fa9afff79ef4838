"""Whole files or none, and the folder for queries."""

import os

import pytest

from afsc.runtime.files import remove_drafts, why_unwritable, write_atomically
from afsc.runtime.options import BadOption
from afsc.runtime.supervision.folder import claim


def test_an_interrupted_write_keeps_the_old_content(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    (tmp_path / "f").write_text("old")
    monkeypatch.setattr(os, "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_atomically(tmp_path / "f", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("f", "old")]


def test_the_draft_of_a_killed_writer_is_removed(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "replace", lambda *_: None)
    write_atomically(tmp_path / "f", "new")
    remove_drafts(str(tmp_path), os.getpid() + 1)
    assert len(os.listdir(tmp_path)) == 1
    remove_drafts(str(tmp_path), os.getpid())
    assert os.listdir(tmp_path) == []


def test_links_and_permissions_are_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    write_atomically(link, "λ")
    assert link.is_symlink() and target.read_bytes() == "λ".encode()
    assert target.stat().st_mode & 0o777 == 0o600


def test_a_named_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(tmp_path / "pipe", "text")
        assert reader.read() == b"text"


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("new", None),
        (".", "it is a folder"),
        ("no/f", "its folder does not exist"),
        ("x" * 999, "file name too long"),
    ],
    ids=range(4),
)
def test_why_unwritable(tmp_path, name, cause):
    assert why_unwritable(os.path.join(tmp_path, name)) == cause
    assert os.listdir(tmp_path) == []


def test_claims_at_once_get_different_folders(tmp_path):
    wanted = str(tmp_path / "a" / "b")
    with claim(wanted) as first, claim(wanted) as second, claim(wanted) as third:
        assert [first, second, third] == [wanted, f"{wanted}/run-2", f"{wanted}/run-3"]
    with claim(wanted) as again:
        assert again == wanted


@pytest.mark.parametrize("name", ["001.smt2", "index.tsv"])
def test_files_of_the_user_are_never_overwritten(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(BadOption, match=f"{name} that afsc did not write"), claim(str(tmp_path)):
        pass
    assert (tmp_path / name).read_text() == "mine"
