"""Whatever a book or a patient's writing holds, reading it gives a result or an InputError, quickly."""

import json
import time
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from devices.books import read_book
from devices.writing.reading import read_passages
from models.errors import InputError
from tests.books import epub
from tests.writings import docx, paragraph, run, zipped

CHAT = [
    "3/1/23, 7:03 PM - ",
    "[1.3.23, 19:03:09] ",
    "Ann",
    ": ",
    "\u200e",
    "<Media omitted>",
    "a.jpg (x)",
    '"',
]
MAIL = ["From:", "\t", "To: ", "Subject: RE: ", "A <a@b.test>", " 9:00", "--", "> ", "On 1 wrote:", "_" * 20]
RAW_MAIL = [
    "From - x\n",
    "From: ",
    "=?x?b?/w?=",
    "=?utf-8?q?=FF?=",
    "Content-Type: text/html; charset=",
    "utf-7",
]
RTF = [
    "{",
    "}",
    "\\",
    "\\u",
    "\\uc",
    "-99999",
    "\\'f",
    "\\bin",
    "\\pict",
    "\\fonttbl",
    "\\f1",
    "\\fcharset",
    "2",
    ";",
]
HTML = [
    "<",
    ">",
    "</",
    "<![",
    "foo[",
    "<!--",
    "<!",
    "<?",
    "&#",
    "9",
    "<head>",
    "<a href='#'>",
    "</a>",
    "<rt>",
    '="',
]
WORD = ["<w:p>", "</w:p>", "<w:t>a</w:t>", "<w:vanish/>", "<w:del>", "</w:del>", "<w:p/>", "&", "<w:tab/>"]
TELEGRAM = ['<div class="from_name">', '<div class="text">', "</div>", "<blockquote", "&#", "9", "<"]


def saved(path, text):
    path.write_bytes(text.encode())
    return path


def as_writing(path):
    passages, _warnings = read_passages(path, "tr")
    return [sentence for passage in passages for sentence in passage.sentences()]


def as_book(path):
    return read_book(path, "tr")[0].split("\n")


KINDS = {
    "chat": (CHAT, lambda path, text: as_writing(saved(path, CHAT[0] + text))),
    "mail": (MAIL, lambda path, text: as_writing(saved(path, text))),
    "raw mail": (RAW_MAIL, lambda path, text: as_writing(saved(path, "From - x\nX: y\n" + text))),
    "RTF": (RTF, lambda path, text: as_writing(saved(path, "{\\rtf1" + text))),
    "page": (HTML, lambda path, text: as_writing(saved(path, "<html>" + text))),
    "Telegram": (TELEGRAM, lambda path, text: as_writing(saved(path, TELEGRAM[0] + TELEGRAM[1] + text))),
    "Word": (WORD, lambda path, text: as_writing(docx(path, text))),
    "EPUB": (HTML, lambda path, text: as_book(epub(path, {"a.xhtml": text}))),
}


def check(read, *arguments):
    start = time.process_time()
    with suppress(InputError):
        for line in read(*arguments):
            # It must be fit to store: one line of UTF-8 with something on it.
            assert line.encode().strip()
            assert "\n" not in line
    assert time.process_time() - start < 3


@pytest.mark.parametrize("kind", KINDS)
def test_any_mixture_of_a_formats_pieces_is_read_or_refused(tmp_path, kind):
    pieces, read = KINDS[kind]

    @settings(max_examples=50)
    @given(st.lists(st.sampled_from([*pieces, "\n", " "]) | st.text(max_size=3), min_size=5, max_size=40))
    def holds(parts):
        check(read, tmp_path / "file", "".join(parts))

    holds()


@pytest.mark.long
@pytest.mark.parametrize("kind", KINDS)
def test_a_long_run_of_any_piece_is_read_or_refused_quickly(tmp_path, kind):
    pieces, read = KINDS[kind]
    for piece in [*pieces, "a", "\u0301\u0323", "--\n", "".join(pieces)]:
        check(read, tmp_path / "file", "a" + piece * (100_000 // len(piece)))


def test_any_json_is_read_or_refused(tmp_path):
    keys = st.sampled_from(["type", "from", "text", "sender_name", "content", "creator", "name"])
    leaves = st.none() | st.integers() | st.sampled_from(["Ann", "\ud800a", "Ã", "link"])
    values = st.recursive(leaves, lambda inner: st.lists(inner) | st.dictionaries(keys, inner), max_leaves=5)

    @settings(max_examples=50)
    @given(st.lists(st.dictionaries(keys, values), max_size=3), values)
    def holds(messages, chats):
        check(as_writing, saved(tmp_path / "file", json.dumps({"messages": messages, "chats": chats})))

    holds()


@pytest.mark.parametrize("kind", ["EPUB", "Word", "chat"])
def test_a_zip_file_with_any_bytes_changed_is_read_or_refused(tmp_path, kind):
    path = tmp_path / "file"
    if kind == "EPUB":
        epub(path, {"a.xhtml": "<p>Tea.</p>"})
    elif kind == "Word":
        docx(path, paragraph(run("Tea.")))
    else:
        zipped(path, {"_chat.txt": f"{CHAT[0]}Ann: Tea."})
    whole = path.read_bytes()

    @settings(max_examples=60)
    @given(st.dictionaries(st.integers(0, len(whole) - 1), st.integers(0, 255), min_size=1, max_size=4))
    def holds(changes):
        path.write_bytes(bytes(changes.get(place, byte) for place, byte in enumerate(whole)))
        check(as_book if kind == "EPUB" else as_writing, path)

    holds()
