import os
import stat

import pytest

from exact import InputError
from exact.files import read_text, write_whole

TEXT = "rule,norm,note\nCCD,image-scoring,café – naïve\n\nDDD,--,x\n"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file.txt"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("encoding", "mark"),
    [
        *((name, "") for name in ("utf-8", "utf-16-le", "utf-16-be", "cp1252")),
        *((f"utf-{name}", "\ufeff") for name in ("8", "16-le", "16-be", "32-le", "32-be")),
        ("utf-8", "\ufeff\ufeff"),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(path, encoding, mark, line_end):
    path.write_bytes((mark + TEXT.replace("\n", line_end)).encode(encoding))
    assert read_text(path, 1000) == TEXT


def test_empty_files_and_long_runs_of_empty_lines(path):
    for count in (0, 1_000_000):
        path.write_bytes(b"\r" * count)
        assert read_text(path, count) == "\n" * count


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"x" * 1001, "larger than the limit of 1,000 bytes"),
        (b"PK\x03\x04\x14\x00\x06\x00 a spreadsheet", "not a text file"),
        (TEXT.encode("utf-16")[:-1], "not valid utf-16"),
        (b"\xef\xbb\xbfcaf\xe9", "not valid utf-8"),
    ],
    ids=["large", "binary", "cut", "mixed"],
)
def test_unreadable_content_is_named(path, data, message):
    path.write_bytes(data)
    with pytest.raises(InputError, match=rf"file\.txt is {message}"):
        read_text(path, 1000)


def test_the_systems_refusals_become_one_line(path, tmp_path):
    for unreadable in (path, tmp_path):
        with pytest.raises(InputError, match=r"^cannot read"):
            read_text(unreadable, 10)
    for unwritable in (path / "below", tmp_path):
        with pytest.raises(InputError, match=r"^cannot write"):
            write_whole(unwritable, "text")
    assert list(tmp_path.iterdir()) == []


def test_writing_replaces_the_file_and_leaves_nothing_else(path, tmp_path):
    write_whole(path, b"old and longer than the new")
    write_whole(str(path), "Φ\n")
    assert path.read_bytes() == "Φ\n".encode()
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("failure", "seen"),
    [(OSError("disk full"), InputError), (KeyboardInterrupt, KeyboardInterrupt)],
)
def test_a_failed_write_keeps_the_old_file(path, tmp_path, monkeypatch, failure, seen):
    def fail(_descriptor):
        raise failure

    path.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(seen):
        write_whole(path, "new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


@posix_only
def test_links_and_permissions_survive(path, tmp_path):
    path.write_text("old")
    path.chmod(0o600)
    link = tmp_path / "link"
    link.symlink_to(path)
    write_whole(link, "new")
    assert link.is_symlink()
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode)) == ("new", 0o600)


@posix_only
def test_a_pipe_is_written_through():
    reader, writer = os.pipe()
    with os.fdopen(reader, "rb", buffering=0) as pipe, os.fdopen(writer, "wb"):
        write_whole(f"/dev/fd/{writer}", "text")
        assert pipe.read(10) == b"text"
