import pytest

from relaysim.errors import InputError
from relaysim.files.text import MAX_FILE_BYTES, read_text
from relaysim.files.writing import write_text

TEXT = "unit: °C\nlabel: Größe\n"


def read(tmp_path, data, encoding=None):
    (tmp_path / "f").write_bytes(data)
    notes = []
    return read_text(tmp_path / "f", notes, encoding), [note.message for note in notes]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_reads_alike_however_it_was_saved(tmp_path, encoding, ending):
    assert read(tmp_path, TEXT.replace("\n", ending).encode(encoding)) == (TEXT, [])


def test_a_windows_code_page_is_read_with_a_note(tmp_path):
    text, [note] = read(tmp_path, TEXT.encode("cp1252"))
    assert text == TEXT
    assert "Windows-1252" in note


def test_one_stray_byte_does_not_spoil_the_utf8_around_it(tmp_path):
    text, [note] = read(tmp_path, TEXT.encode() + b"# caf\xe9")
    assert text == TEXT + "# café"
    assert "partly" in note


def test_a_stated_code_page_needs_no_note(tmp_path):
    assert read(tmp_path, "Напряжение".encode("cp1251"), "cp1251") == ("Напряжение", [])


@pytest.mark.parametrize(
    ("data", "encoding", "cause"),
    [
        (b"\x7fELF\x02\x01\x01\0\0abcdefghijk", None, "not a text file"),
        (b"a", "klingon", "unknown encoding"),
        (b"a", "rot13", "unknown encoding"),
        (b"a\n\xff", "utf-8", "f:2: not valid utf-8"),
    ],
)
def test_what_is_not_text_is_refused(tmp_path, data, encoding, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, data, encoding)


def test_a_missing_file_a_folder_and_a_huge_file_are_refused(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    for name, cause in (("missing", "no such file"), (".", "a folder"), ("huge", "limit of 16 MB")):
        with pytest.raises(InputError, match=cause):
            read_text(tmp_path / name, [])


def test_a_file_is_replaced_only_on_request_and_keeps_its_mode(tmp_path):
    path = tmp_path / "new" / "p.yaml"
    write_text(path, "first", replace=False)
    path.chmod(0o640)
    with pytest.raises(InputError, match="--force"):
        write_text(path, "second", replace=False)
    assert path.read_text() == "first"
    write_text(path, "second", replace=True)
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("second", 0o640)
    assert list(path.parent.iterdir()) == [path]


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "p.yaml"
    path.write_text("old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_text(path, "new", replace=True)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"p.yaml": "old"}
