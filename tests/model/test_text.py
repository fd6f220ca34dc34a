import os

import pytest

from model.errors import InputError
from model.text import MOST_LINES, read_text

WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


def read(tmp_path, data, most=2**23):
    (tmp_path / "f").write_bytes(data)
    return read_text(tmp_path / "f", most)


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", *WIDE])
def test_unicode_reads_the_same_with_or_without_a_mark(tmp_path, encoding, mark):
    assert read(tmp_path, f"{mark}name é ⊥\r\n".encode(encoding)) == ("name é ⊥\n", False)


def test_a_legacy_code_page_is_read_and_reported_as_a_guess(tmp_path):
    assert read(tmp_path, "café €".encode("cp1252")) == ("café €", True)
    assert read(tmp_path, b"a\x81").guessed


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_line_ending_becomes_a_line_feed(tmp_path, ending):
    assert read(tmp_path, f"a{ending}b{ending}\x1a".encode()).content == "a\nb\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \n", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"\xff\xfea\0b", "UTF-16"),
        (b"a\n" * (MOST_LINES + 1), "more lines"),
        (b"a" * (2**23 + 1), "limit of 8 MiB"),
    ],
    ids=range(6),
)
def test_what_is_not_usable_text_is_refused_with_its_path(tmp_path, data, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(tmp_path, data)
    assert caught.value.path == str(tmp_path / "f")


@pytest.mark.parametrize(("name", "cause"), [("", "folder"), ("gone", "no such file"), ("a\0", "no such file")])
def test_a_path_that_is_no_file_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path / name, 100)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_and_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="ordinary file"):
        read_text(tmp_path / "pipe", 100)


def test_a_stray_byte_does_not_garble_the_rest_of_a_utf8_file(tmp_path):
    assert read(tmp_path, "déjà ".encode() + b"\xff") == ("déjà \ufffd", True)


def test_shift_jis_is_told_from_western_code_pages(tmp_path):
    assert read(tmp_path, "a # これは表です。".encode("cp932")) == ("a # これは表です。", True)
    assert read(tmp_path, "ƒa ‚b‘ ÀÉÎõü".encode("cp1252")) == ("ƒa ‚b‘ ÀÉÎõü", True)
