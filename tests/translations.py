"""Keeps the gettext catalogues in step with the source: `python -m tests.translations`.

It adds the source's new messages to each .po file, drops those that are gone, and compiles it. Translate in
between, with any gettext editor. `python -m tests.translations fr` starts a new language.
"""

import sys
from io import BytesIO
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from paradigms.layout import presets

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "resources" / "translations"
PACKAGES = ("screens", "workstation", "paradigms", "devices", "models")
KEYWORDS = {"_": None, "N_": None, "lazy": None, "ngettext": (1, 2), "pgettext": ((1, "c"), 2)}
# These reach `_` as values: the layouts' names, and how eye artefacts were removed.
FROM_DATA = (*presets(), "regression")


def source_messages():
    """Returns the files of each message, by its text (or its singular and plural) and its context."""
    found = {(message, None): [] for message in FROM_DATA}
    for path in sorted(path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        for _line, message, _comments, context in extract_from_file("python", path, KEYWORDS):
            found.setdefault((message, context), []).append((path.relative_to(ROOT).as_posix(), None))
    return found


def read_catalogue(language):
    with (FOLDER / f"{language}.po").open("rb") as file:
        return read_po(file)


def compiled(catalogue):
    write_mo(content := BytesIO(), catalogue)
    return content.getvalue()


def update(language):
    path = FOLDER / f"{language}.po"
    old = read_catalogue(language) if path.exists() else Catalog(language)
    new = Catalog(
        language,
        header_comment="# The windows and reports of BCI Workstation.\n"
        "# Model-written; no translator has checked it.",
        project="BCI Workstation",
        version="",
        msgid_bugs_address=" ",
        creation_date=old.creation_date,
        revision_date=old.creation_date,
        last_translator=" ",
        language_team=" ",
        fuzzy=False,
    )
    for (message, context), files in source_messages().items():
        known = old.get(message if isinstance(message, str) else message[0], context)
        # A lone % is a percent sign here, and would be taken for a placeholder.
        new.add(message, known and known.string, files, context=context).flags.discard("python-format")
    with path.open("wb") as file:
        write_po(file, new, width=110)
    path.with_suffix(".mo").write_bytes(compiled(read_catalogue(language)))


if __name__ == "__main__":
    for code in sys.argv[1:] or [path.stem for path in FOLDER.glob("*.po")]:
        update(code)
