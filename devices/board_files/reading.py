"""Reads Open Board Format files. Nothing that a file links to is fetched."""

import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from PIL import ImageColor

from devices.archives import BoundedZip
from devices.board_files.attachments import Attachment, Attachments, licence_of
from devices.board_files.loose_json import Json, JsonParser, as_list, as_object, as_text, no_board
from devices.board_files.media import Media, icon_font
from devices.board_files.members import Members
from devices.limits import MOST_LIST_ENTRIES, require_size
from devices.tables import read_text
from models.boards import (
    LONGEST_LABEL,
    LONGEST_SPEECH,
    MOST_BOARDS,
    MOST_BUTTONS,
    Boards,
    Button,
    ButtonBoard,
)
from models.errors import InputError
from models.translation import Text, _, lazy

BOARD_SUFFIXES = (".obf", ".obz")
_LARGEST_BYTES = 200 * 10**6
_LOSSES = {
    "linked": lazy("Pictures or sounds that are not in the file, and are not fetched: {count}."),
    "unreadable": lazy("Pictures or sounds that cannot be read: {count}."),
    "elsewhere": lazy("Buttons left out since they open a board that is not in the file: {count}."),
    "action": lazy("Buttons left out since they are another program's commands: {count}."),
    "control": lazy("Buttons left out since they work something in the room; choose those anew: {count}."),
    "hidden": lazy("Buttons left out since they are hidden or have no words: {count}."),
    "cut": lazy("Texts that were too long, and have been cut: {count}."),
}
_NUMBER = r"(\d{1,3}(?:\.\d+)?|\.\d+)"
_RGB = re.compile(rf"rgba?\( ?{_NUMBER}[ ,]+{_NUMBER}[ ,]+{_NUMBER}(?:[ ,/]+{_NUMBER})? ?\)")


@dataclass(frozen=True)
class BoardFile:
    """What could be taken from a file."""

    boards: Boards
    media: Media
    buttons: int
    """As the file has them, also those that were left out."""
    warnings: list[str]

    @property
    def pictures(self) -> int:
        """How many different pictures were kept."""
        return len({button.picture for button in self.boards.buttons() if button.picture})


def read_boards(path: Path, progress: Callable[[float], object] = lambda share: None) -> BoardFile:
    parser = JsonParser(path.name)
    if not zipfile.is_zipfile(path):
        text, warnings = read_text(path, _LARGEST_BYTES)
        sheets = {"": parser.parse(text.encode())}
        return _Reading(path.name, sheets, Members([]), {}, lambda _name: b"").result(warnings, progress)
    require_size(path.name, path.stat().st_size, _LARGEST_BYTES)
    with closing(BoundedZip(path, _LARGEST_BYTES)) as archive:
        members = Members(archive.names)

        def read(name: str) -> bytes:
            return archive.read(name) or b""

        # A folder that was zipped again has all of it further down.
        manifests = (name for name in members.names if f"/{name}".lower().endswith("/manifest.json"))
        top = min(manifests, key=len, default="")
        manifest = parser.parse(read(top) or b"{}", top)
        listed = _listed(manifest, members, top)
        root = as_text(manifest.get("root"))
        named = [
            members.find(root, top) or listed["boards"].get(root),
            *listed["boards"].values(),
            *(name for name in members.names if name.lower().endswith(".obf")),
        ]
        names = dict.fromkeys(name for name in named if name)
        if len(names) > MOST_BOARDS:
            raise _too_many(path.name)
        sheets = {name: parser.parse(content, name) for name in names if (content := read(name))}
        return _Reading(path.name, sheets, members, listed, read).result([], progress)


def _listed(manifest: Json, members: Members, top: str) -> dict[str, dict[str, str]]:
    """Returns the members that the manifest names, by their kind and id."""
    paths = as_object(manifest.get("paths"))
    return {
        kind: {
            as_text(key): members.find(as_text(path), top)
            for key, path in islice(as_object(paths.get(kind)).items(), MOST_LIST_ENTRIES)
        }
        for kind in ("boards", "images", "sounds")
    }


@dataclass(frozen=True)
class _Draft:
    """A button whose picture and sound have been found, and not yet read."""

    button: Button
    picture: Attachment | None
    sound: Attachment | None

    def finished(self, names: dict[Attachment, str]) -> Button:
        return self.button.model_copy(
            update={
                "picture": names.get(self.picture, "") if self.picture else "",
                "recording": names.get(self.sound, "") if self.sound else "",
                "licence": self.picture.licence if self.picture else {},
            }
        )


class _Reading:
    def __init__(
        self,
        name: str,
        sheets: dict[str, Json],
        members: Members,
        listed: dict[str, dict[str, str]],
        read: Callable[[str], bytes],
    ) -> None:
        """Checks the boards and gives each an id.

        `sheets` are the boards by their paths, the first one first.
        """
        if not sheets or not all(isinstance(sheet.get("buttons"), list) for sheet in sheets.values()):
            raise no_board(name)
        if any(len(sheet["buttons"]) > MOST_BUTTONS for sheet in sheets.values()):
            raise _too_many(name)
        self._sheets = sheets
        self._members = members
        self._attachments = Attachments(name, members, listed, read)
        self._lost = Counter[str]()
        own = {path: as_text(sheet.get("id")) for path, sheet in sheets.items()}
        unique = all(own.values()) and len(set(own.values())) == len(own)
        self._ids = own if unique else {path: str(place) for place, path in enumerate(sheets)}
        self._names = {self._ids[path]: as_text(sheet.get("name")) for path, sheet in sheets.items()}
        self._paths_by_id = listed.get("boards", {}) | {
            own[path]: path for path in reversed(sheets) if own[path]
        }

    def result(self, warnings: list[str], progress: Callable[[float], object]) -> BoardFile:
        drafts = {path: list(self._drafts(path, sheet)) for path, sheet in self._sheets.items()}
        wanted = (
            each
            for board in drafts.values()
            for draft in board
            for each in (draft.picture, draft.sound)
            if each
        )
        names = self._attachments.convert(wanted, progress)
        boards = tuple(
            ButtonBoard(
                id=self._ids[path],
                name=self._cut(as_text(sheet.get("name")), LONGEST_LABEL),
                buttons=tuple(draft.finished(names) for draft in drafts[path]),
                licence=licence_of(sheet),
            )
            for path, sheet in self._sheets.items()
        )
        lost = self._lost + self._attachments.lost
        losses: list[Text] = [text.format(count=lost[kind]) for kind, text in _LOSSES.items() if lost[kind]]
        buttons = sum(len(sheet["buttons"]) for sheet in self._sheets.values())
        return BoardFile(
            Boards(boards=boards), self._attachments.media, buttons, [*warnings, *map(str, losses)]
        )

    def _drafts(self, path: str, sheet: Json) -> Iterator[_Draft]:
        """Yields the buttons that are kept, in reading order."""
        rows = as_object(sheet.get("grid")).get("order")
        order = [as_text(cell) for row in as_list(rows) for cell in as_list(row) if cell is not None]
        places = {cell: place for place, cell in reversed(list(enumerate(order)))}
        find_picture = self._attachments.of_board(sheet, path, "images")
        find_sound = self._attachments.of_board(sheet, path, "sounds")
        for given in sorted(
            map(as_object, sheet["buttons"]), key=lambda b: places.get(as_text(b.get("id")), len(order))
        ):
            if button := self._button(given, path):
                picture = None if button.icon else find_picture(given.get("image_id"))
                yield _Draft(button, picture, find_sound(given.get("sound_id")))

    def _button(self, given: Json, path: str) -> Button | None:
        label = as_text(given.get("label"))
        says = as_text(given.get("vocalization"))
        link = as_object(given.get("load_board"))
        opens = self._opened_by(link, path)
        if (action := given.get("action") or given.get("actions")) in (":home", [":home"]):
            opens = next(iter(self._ids.values()))
        # A folder may have a picture alone, and all its boards would be lost with it.
        if opens and not (label or says):
            label = self._names[opens] or "›"
        reasons = {
            "hidden": given.get("hidden") is True or not (label or says),
            "control": given.get("ext_bciw_control"),
            "action": action and not opens,
            "elsewhere": link and not opens,
        }
        if reason := next((kind for kind, holds in reasons.items() if holds), None):
            self._lost[reason] += 1
            return None
        icon = as_text(given.get("ext_bciw_icon"))
        return Button(
            label=self._cut(label or says, LONGEST_LABEL),
            says=self._cut(says, LONGEST_SPEECH),
            opens=opens,
            icon=icon if icon and icon in icon_font()[1] else "",
            colour=_colour(as_text(given.get("background_color")).lower()),
        )

    def _opened_by(self, link: Json, path: str) -> str:
        """Returns our id of the board that a link names by its path or by its own id, or nothing."""
        member = self._members.find(as_text(link.get("path")), path)
        if member and member in self._ids:
            return self._ids[member]
        linked = self._paths_by_id.get(as_text(link.get("id")))
        return "" if linked is None else self._ids.get(linked, "")

    def _cut(self, text: str, longest: int) -> str:
        self._lost["cut"] += len(text) > longest
        return text[:longest]


def _colour(css: str) -> str:
    """Returns "#rrggbb" as the colour looks on white, or nothing if it is transparent or no colour."""
    # Pillow knows CSS's other forms, but takes opacity from 0 to 255.
    if match := _RGB.fullmatch(css):
        channels = [float(each) for each in match.groups()[:3]]
        opacity = min(1.0, float(match[4] or 1))
    else:
        try:
            *channels, alpha = (*ImageColor.getrgb(css), 255)[:4]
        except ValueError:
            return ""
        opacity = min(1.0, alpha / 255)
    blended = (round(opacity * min(max(each, 0), 255) + (1 - opacity) * 255) for each in channels)
    return f"#{bytes(blended).hex()}" if opacity else ""


def _too_many(name: str) -> InputError:
    return InputError(
        _("{file} has over {boards} boards, or over {buttons} buttons on one.").format(
            file=name, boards=MOST_BOARDS, buttons=MOST_BUTTONS
        )
    )
