"""Reads the text of Word, OpenDocument and RTF files, as it stands once all tracked changes are accepted."""

import re
from dataclasses import dataclass
from xml.parsers import expat

from striprtf.striprtf import font_table_group, rtf_to_text

from devices.archives import BoundedZip
from models.errors import InputError
from models.translation import _


@dataclass(frozen=True)
class _Format:
    """What a format's XML elements mean, by their names without a namespace."""

    members: str
    """A pattern for the files that hold the body and the notes, without page headers and comments."""
    text: frozenset[str]
    hidden: frozenset[str]
    characters: dict[str, str]


_WORD = _Format(
    members=r"word/(?:document\d*|footnotes|endnotes)\.xml",
    text=frozenset({"t"}),
    # A fallback repeats a text box for older programs, and `rt` is the reading above a Japanese word.
    hidden=frozenset({"del", "moveFrom", "Fallback", "rt", "pPr", "rPrChange"}),
    characters={"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"},
)
_OPEN_DOCUMENT = _Format(
    members=r"content\.xml",
    text=frozenset({"p", "h"}),
    hidden=frozenset({"tracked-changes", "annotation", "note-citation", "ruby-text", "desc", "binary-data"}),
    characters={"tab": "\t", "s": " ", "line-break": "\n"},
)
_DEEPEST_NESTING = 500
_PICTURE_DATA = re.compile(r"[0-9a-fA-F\r\n]{256,}")
_LONGEST_FONT_ENTRY = 500


def document_text(archive: BoundedZip, name: str) -> str | None:
    """Returns a paragraph or a table's cell on each line, or None if the zip file is no such document."""
    for kind in (_WORD, _OPEN_DOCUMENT):
        if members := sorted(each for each in archive.names if re.fullmatch(kind.members, each)):
            contents = [archive.read(each) or b"" for each in members]
            try:
                return "\n".join(_Paragraphs(kind).of(xml) for xml in contents)
            except (expat.ExpatError, LookupError, ValueError) as error:
                raise InputError(_("{file} is damaged.").format(file=name)) from error
    return None


class _Paragraphs:
    """Collects the paragraphs of one XML file. A note or a text box does not interrupt its paragraph."""

    def __init__(self, kind: _Format) -> None:
        self._kind = kind
        self._finished: list[str] = []
        self._unfinished: list[list[str]] = [[]]
        self._open: list[tuple[bool, bool]] = [(False, False)]
        """For each open element, whether it is hidden and whether it holds text."""

    def of(self, xml: bytes) -> str:
        parser = expat.ParserCreate(namespace_separator=" ")
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._add_text
        parser.EntityDeclHandler = self._refuse_entity
        parser.Parse(xml, True)
        return "\n".join(self._finished)

    def _start(self, qualified: str, attributes: dict[str, str]) -> None:
        name = qualified.rpartition(" ")[2]
        if len(self._open) > _DEEPEST_NESTING:
            raise ValueError("nested too deeply")
        # Word marks hidden text, and a template's prompt, among their properties, two levels down.
        hides = name in ("vanish", "showingPlcHdr") and {"0", "false"}.isdisjoint(attributes.values())
        if hides and len(self._open) > 2:
            self._open[-2] = (True, False)
        hidden, holds_text = self._open[-1]
        hidden = hidden or name in self._kind.hidden
        self._open.append((hidden, holds_text or name in self._kind.text))
        if name in ("p", "h"):
            self._unfinished.append([])
        elif not hidden:
            self._unfinished[-1].append(self._kind.characters.get(name, ""))

    def _end(self, qualified: str) -> None:
        self._open.pop()
        if qualified.rpartition(" ")[2] in ("p", "h"):
            self._finished.append("".join(self._unfinished.pop()))

    def _add_text(self, text: str) -> None:
        hidden, holds_text = self._open[-1]
        if holds_text and not hidden:
            self._unfinished[-1].append(text.replace("\n", " "))

    def _refuse_entity(self, *_declaration: object) -> None:
        """Refuses entities, which no word processor writes and which can expand to gigabytes."""
        raise ValueError("an entity is declared")


def rtf_text(source: str, name: str, code_page: str) -> str:
    """Returns a paragraph or a table's cell on each line. The code page is for a file that declares none."""
    damaged = InputError(_("{file} is damaged.").format(file=name))
    source = _PICTURE_DATA.sub("", source) if "\\bin" not in source else source
    # The library takes very long over a font table on one line, and drops the text between two links.
    fonts: str = font_table_group(source)  # type: ignore[no-untyped-call]
    if any(len(entry) > _LONGEST_FONT_ENTRY for entry in fonts.split(";")):
        raise damaged
    source = source.replace(fonts, fonts.replace(";", ";\n"), 1).replace("\\fldinst{", "\\fldinst {")
    # It would also keep deleted and hidden text and a list's numbers, and join the cells of a row.
    source = re.sub(r"(?<!\\)\\(?:deleted|v|listtext)(?![a-z0-9])", r"\\*", source)
    source = re.sub(r"(?<!\\)\\(?:nest)?cell(?![a-z])", r"\\par", source)
    try:
        text: str = rtf_to_text(source, code_page, errors="replace")  # type: ignore[no-untyped-call]
    except (ValueError, LookupError, TypeError, OverflowError) as error:
        raise damaged from error
    # An emoji is written as two halves.
    return text.encode("utf-16", errors="surrogatepass").decode("utf-16", errors="ignore")
