import zipfile

import pytest

from devices.books import read_book
from models.errors import InputError
from tests.books import epub


def test_an_epub_is_read_in_the_order_of_its_spine(tmp_path):
    chapters = {
        "z 1.xhtml": "<h1>Eins</h1><p>Grü&szlig;e\n an <i>alle</i>.</p><style>p {}</style>",
        "a.xhtml": "Işık",
    }
    assert read_book(epub(tmp_path / "b.epub", chapters)) == ("Eins\nGrüße an alle.\nIşık", [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_wrapped_lines_of_a_text_file_are_joined(tmp_path, encoding):
    line = "Der Wärter stieg jeden Abend die vielen Stufen hinauf, um die"
    (tmp_path / "b.txt").write_bytes(f"Kapitel 1\r\n\r\n{line}\r\nLampe anzuzünden.\r\n".encode(encoding))
    assert read_book(tmp_path / "b.txt")[0] == f"Kapitel 1\n{line} Lampe anzuzünden."


def test_what_is_no_book_is_refused_with_the_cause(tmp_path):
    with pytest.raises(InputError, match="DRM"):
        read_book(epub(tmp_path / "b.epub", {"a.xhtml": "x"}, ["a.xhtml"]))
    (tmp_path / "b.pdf").write_text("%PDF-1.7\nstream")
    with pytest.raises(InputError, match="holds no text"):
        read_book(tmp_path / "b.pdf")
    with pytest.raises(InputError, match="larger than the limit"):
        read_book(epub(tmp_path / "c.epub", {"a.xhtml": "x" * 21 * 10**6}))


def test_page_numbers_and_footnote_marks_are_left_out_and_cells_kept_apart(tmp_path):
    body = (
        '<p>He was 4<a epub:type="noteref" href="#n"><span>2</span></a> years<span epub:type="pagebreak"/>'
        ' <span class="pagenum"><span>[Pg</span> 7]</span>old.</p>'
        "<table><tr><td>One</td><td>Two</td></tr></table><dl><dt>Ann</dt><dd>a keeper</dd></dl>"
    )
    assert (
        read_book(epub(tmp_path / "b.epub", {"a.xhtml": body}))[0]
        == "He was 4 years old.\nOne Two\nAnn\na keeper"
    )


def test_an_epub_with_a_part_missing_or_in_an_old_encoding_is_read(tmp_path):
    whole = epub(tmp_path / "a.epub", {"cover.xhtml": "", "a.xhtml": ""})
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(tmp_path / "b.epub", "w") as archive:
        for name in ("META-INF/container.xml", "book/content.opf"):
            archive.writestr(name, source.read(name))
        archive.writestr(
            "book/a.xhtml", '<?xml version="1.0" encoding="ISO-8859-9"?><p>Işık</p>'.encode("iso-8859-9")
        )
    assert read_book(tmp_path / "b.epub") == ("Işık", ["Parts of the book that are not in the file: 1."])


@pytest.mark.parametrize(
    "mark",
    [
        '<span class="lnum">10</span>',
        '<span class="verse line-number">10</span>',
        '<small class="lineNum">10</small>',
        '<a class="fnanchor pginternal" href="n.xhtml">[A]</a>',
        '<sup><a href="notes.xhtml#n1">1</a></sup>',
        ' <a href="#n1"><sup>*</sup></a>',
        '<a href="#n1">12</a>',
        '<span role="doc-pagebreak">xiv</span>',
        '<span class="x-ebookmaker-pageno">{Page 12}</span>',
        "<![if !supportFootnotes]><![endif]>",
    ],
)
def test_a_mark_of_the_printed_edition_does_not_run_into_the_verse(tmp_path, mark):
    assert read_book(epub(tmp_path / "b.epub", {"a.xhtml": f"<p>Over the sea,{mark}</p>"})) == (
        "Over the sea,",
        [],
    )


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ('<p>See page <a href="#p">12</a>, 3 m<sup>2</sup>.</p>', "See page 12, 3 m2."),
        ('<h2 class="pagebreak">II</h2><div class="pagebreak">It rained.</div>', "II\nIt rained."),
        ('<div epub:type="pagebreak">12</div>Rain', "Rain"),
        ("<ruby>海<rp>(</rp><rt>うみ</rt><rp>)</rp></ruby>と<ruby>山<rt>やま</ruby>へ", "海と山へ"),
        ("<head><title>No</title><body><p>It rained.</p>", "It rained."),
        ('<p>It <span class="pagenum">rained.</p><p>Then not.</p>', "It rained.\nThen not."),
        ("<p>It <![foo[rained.</p><p><![CDATA[Then not.]]></p>", "It rained.\nThen not."),
    ],
)
def test_the_text_itself_is_kept_however_it_is_marked_up(tmp_path, body, text):
    assert read_book(epub(tmp_path / "b.epub", {"a.xhtml": body})) == (text, [])


@pytest.mark.parametrize(
    "flaw", ["<!-- ", "<style>", f"&#{'9' * 5000};"], ids=["comment", "style", "reference"]
)
def test_a_chapter_that_cannot_be_read_to_its_end_is_counted(tmp_path, flaw):
    book = epub(tmp_path / "b.epub", {"a.xhtml": f"<p>One</p>{flaw}Lost", "b.xhtml": "Two"})
    assert read_book(book) == ("One\nTwo", ["Parts of the book that are damaged and end early: 1."])


def test_an_old_text_file_is_read_in_the_code_page_of_the_patients_language(tmp_path):
    (tmp_path / "b.txt").write_bytes("Işığı yaktı.".encode("cp1254"))
    assert read_book(tmp_path / "b.txt", "tr")[0] == "Işığı yaktı."


def test_a_real_poem_loses_its_line_number(shared):
    text, _warnings = read_book(shared / "formats/home/poem.epub")
    assert text.splitlines()[0].endswith("over the hill,")
