"""Finds and converts the pictures and sounds that a file's buttons name."""

import time
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from dataclasses import dataclass, field

from devices.board_files.data_uris import data_of
from devices.board_files.loose_json import Json, as_list, as_object, as_text
from devices.board_files.media import Media, named_picture
from devices.board_files.members import Members
from devices.board_files.pictures import PictureReader
from devices.board_files.recordings import recording_from
from devices.board_files.work_limit import WorkLimit
from devices.limits import require_size
from models.boards import LONGEST_LABEL, LONGEST_SPEECH
from models.errors import InputError

_LARGEST_RECORDINGS_BYTES = 500 * 10**6


@dataclass(frozen=True)
class Attachment:
    """A picture or a sound. It has neither a member nor data if it is not in the file."""

    kind: str
    """The format's word: "images" or "sounds"."""
    member: str = ""
    data: str = ""
    licence: dict[str, str] = field(default_factory=dict, compare=False)


class Attachments:
    """Converts each picture and sound once, however many buttons have it."""

    def __init__(
        self, name: str, members: Members, listed: dict[str, dict[str, str]], read: Callable[[str], bytes]
    ) -> None:
        """Starts with no media. `listed` holds the members that the manifest names, by their kind and id."""
        self._name = name
        self._members = members
        self._listed = listed
        self._read = read
        self.media = Media()
        self.lost = Counter[str]()

    def of_board(self, sheet: Json, path: str, kind: str) -> Callable[[object], Attachment | None]:
        """Returns a function that finds the board's pictures, or its sounds, by their ids."""
        given = sheet.get(kind)
        entries = {as_text(key): as_object(entry) for key, entry in as_object(given).items()}
        entries |= {as_text(each.get("id")): each for each in map(as_object, reversed(as_list(given)))}
        found: dict[str, Attachment] = {}

        def find(wanted: object) -> Attachment | None:
            if (key := as_text(wanted)) and key not in found:
                found[key] = self._attachment(entries.get(key, {}), key, path, kind)
            return found.get(key)

        return find

    def convert(
        self, wanted: Iterable[Attachment], progress: Callable[[float], object]
    ) -> dict[Attachment, str]:
        """Returns the names in `media` of those that could be read, and counts the others in `lost`."""
        limit = WorkLimit(self._name)
        contents: dict[Attachment, bytes] = {}
        megapixels: dict[Attachment, float] = {}
        names: dict[Attachment, str] = {}
        with closing(PictureReader(limit)) as reader:
            for each in wanted:
                progress(0.0)
                if not (each.member or each.data):
                    self.lost["linked"] += 1
                elif each not in contents:
                    contents[each] = self._content(each)
                    if each.kind == "images":
                        megapixels[each] = reader.megapixels(contents[each])
                    else:
                        limit.expect(0.0)
            for done, (each, size) in enumerate(megapixels.items()):
                progress(done / len(contents))
                if isinstance(png := reader.png(contents[each], size), bytes):
                    names[each] = named_picture(png)[0]
                    self.media[names[each]] = png
        sounds = {each: content for each, content in contents.items() if each.kind == "sounds"}
        names |= self._convert_sounds(
            sounds, limit, lambda done: progress((len(megapixels) + done) / len(contents))
        )
        self.lost["unreadable"] = len(contents) - len(names)
        return names

    def _convert_sounds(
        self, contents: dict[Attachment, bytes], limit: WorkLimit, count: Callable[[int], object]
    ) -> dict[Attachment, str]:
        names = {}
        kept_bytes = 0
        for done, (each, content) in enumerate(contents.items()):
            count(done)
            start_s = time.thread_time()
            with suppress(InputError):
                name, recording = recording_from(content, self._name)
                names[each] = name
                self.media[name] = recording
                kept_bytes += len(recording)
            limit.spend(time.thread_time() - start_s)
            require_size(self._name, kept_bytes, _LARGEST_RECORDINGS_BYTES)
        return names

    def _attachment(self, entry: Json, key: str, path: str, kind: str) -> Attachment:
        licence = licence_of(entry)
        texts = [text.strip() for name in ("data", "url") if isinstance(text := entry.get(name), str)]
        if data := next((text for text in texts if text[:5].lower() == "data:"), ""):
            return Attachment(kind, data=data, licence=licence)
        own = as_text(entry.get("path"))
        member = (
            self._members.find(own, path)
            or self._listed.get(kind, {}).get(key)
            # Cboard leaves this folder out of a board's own paths.
            or self._members.find(f"{kind}/{own}", path)
            or self._members.find(as_text(entry.get("url")), path)
        )
        if member or not isinstance(bare := entry.get("data"), str):
            return Attachment(kind, member, licence=licence)
        return Attachment(kind, data=bare, licence=licence)

    def _content(self, attachment: Attachment) -> bytes:
        if attachment.member:
            return self._read(attachment.member)
        with suppress(ValueError):
            return data_of(attachment.data)
        return b""


def licence_of(owner: Json) -> dict[str, str]:
    """Returns the licence of a board or a picture."""
    return {
        as_text(key)[:LONGEST_LABEL]: as_text(value)[:LONGEST_SPEECH]
        for key, value in [*as_object(owner.get("license")).items()][:10]
    }
