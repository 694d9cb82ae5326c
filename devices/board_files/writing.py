"""Writes boards in the Open Board Format."""

import io
import json
import math
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from devices.board_files.data_uris import data_uri
from devices.board_files.media import Media, icon_as_picture
from devices.whole_files import write_whole
from models.boards import Boards, Button, ButtonBoard

_FORMAT = "open-board-0.1"
_TYPES = {".png": "image/png", ".svg": "image/svg+xml", ".wav": "audio/wav"}
_ICON_LICENCE = {"type": "Apache 2.0", "author_name": "Pictogrammers, Material Design Icons"}


def write_boards(path: Path, boards: Boards, language: str, read: Callable[[str], bytes]) -> None:
    """Writes boards to a file.

    An `.obf` file takes the first board alone. `read` gives a picture's or a recording's content.
    """
    paths = {board.id: f"boards/{place}.obf" for place, board in enumerate(boards.boards)}
    media = Media()

    def entry(name: str, licence: dict[str, str]) -> dict[str, Any]:
        content = icon_as_picture(name[5:-4]) if name.startswith("icon-") else read(name)
        found: dict[str, Any] = {"id": name, "content_type": _TYPES[name[-4:]]}
        if alone:
            found["data"] = data_uri(found["content_type"], content)
        else:
            found["path"] = f"{'sounds' if name.endswith('.wav') else 'images'}/{name}"
            media[found["path"]] = content
        return found | ({"license": licence} if licence else {})

    if alone := path.suffix.lower() == ".obf":
        write_whole(path, _sheet(boards.boards[0], language, paths, entry))
        return
    sheets = {paths[board.id]: _sheet(board, language, paths, entry) for board in boards.boards}
    listed = {kind: {Path(n).name: n for n in media if n.startswith(kind)} for kind in ("images", "sounds")}
    manifest = {"format": _FORMAT, "root": next(iter(sheets)), "paths": {"boards": paths, **listed}}
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in {"manifest.json": json.dumps(manifest).encode(), **sheets, **media}.items():
            archive.writestr(name, member)
    write_whole(path, content.getvalue())


def _sheet(
    board: ButtonBoard,
    language: str,
    paths: dict[str, str],
    entry: Callable[[str, dict[str, str]], dict[str, Any]],
) -> bytes:
    columns = max(1, math.ceil(math.sqrt(len(board.buttons))))
    ids = [str(place) for place in range(len(board.buttons))]
    cells = [*ids, *[None] * (-len(ids) % columns)]
    order = [cells[start : start + columns] for start in range(0, len(cells), columns)]
    images = {_image_of(each): each.licence if each.picture else _ICON_LICENCE for each in board.buttons}
    sounds = dict.fromkeys(each.recording for each in board.buttons if each.recording)
    sheet = {
        "format": _FORMAT,
        "id": board.id,
        "locale": language,
        "name": board.name,
        **({"license": board.licence} if board.licence else {}),
        "grid": {"rows": len(order), "columns": columns, "order": order},
        "buttons": [
            {"id": name} | _button(each, paths) for name, each in zip(ids, board.buttons, strict=True)
        ],
        "images": [entry(name, licence) for name, licence in images.items() if name],
        "sounds": [entry(name, {}) for name in sounds],
    }
    return json.dumps(sheet, ensure_ascii=False, indent=1).encode()


def _button(button: Button, paths: dict[str, str]) -> dict[str, Any]:
    fields = {
        "label": button.label,
        "vocalization": button.says,
        "background_color": button.colour and "rgb({}, {}, {})".format(*bytes.fromhex(button.colour[1:])),
        "image_id": _image_of(button),
        "sound_id": button.recording,
        "load_board": button.opens and {"id": button.opens, "path": paths[button.opens]},
        "ext_bciw_icon": not button.picture and button.icon,
        "ext_bciw_control": bool(button.control),
    }
    return {name: value for name, value in fields.items() if value}


def _image_of(button: Button) -> str:
    return button.picture or (button.icon and f"icon-{button.icon}.png")
