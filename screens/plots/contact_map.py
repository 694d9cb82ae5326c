"""Each electrode's contact, in its place on the scalp."""

import math
from collections.abc import Collection, Sequence
from itertools import combinations

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from models.translation import _, decimal, lazy
from screens.plots.head import paint_outline
from screens.widgets import INK
from workstation.live.contacts import Contact
from workstation.sessions.preparation import Lead

_LEFT_OUT = "left_out"
_FILLS = {"good": "#bfe5d2", "fair": "#ffd980", "bad": "#f5a39b", _LEFT_OUT: "#e6eaed"}
_GRADES = {"good": lazy("good"), "fair": lazy("fair"), "bad": lazy("bad"), _LEFT_OUT: lazy("left out")}
_KEY_HEIGHT = 24
_LEAD_FILL = "#17313d"


class ContactMap(QWidget):
    """A head from above, with a mark for each electrode's contact."""

    chosen = Signal(str)

    def __init__(self, plain: bool = False, names_only: bool = False) -> None:
        """Makes an empty map. A `plain` one marks only the bad electrodes, and has no figures."""
        super().__init__()
        self._plain = plain or names_only
        self._marks_all = names_only
        self.setAccessibleName(_("Scalp map"))
        self.setMinimumSize(300, 260)
        self._contacts: Sequence[Contact] = ()
        self._left_out: Collection[str] = ()
        self._selected = ""
        self._leads: Sequence[Lead] = ()

    def show_leads(self, leads: Sequence[Lead]) -> None:
        """Adds the ground and the reference: below the head, and on it if their places are known."""
        self._leads = leads
        self.setAccessibleDescription(" ".join(lead.line for lead in leads))
        self.update()

    def show_contacts(self, contacts: Sequence[Contact], left_out: Collection[str], selected: str) -> None:
        if (contacts, left_out, selected) != (self._contacts, self._left_out, self._selected):
            self._contacts = contacts
            self._left_out = left_out
            self._selected = selected
            self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        places, radius = self._places()
        for name, place in places.items():
            if (
                math.dist((place.x(), place.y()), (event.position().x(), event.position().y()))
                <= 1.2 * radius
            ):
                self.chosen.emit(name)

    def paintEvent(self, event: QPaintEvent) -> None:
        places, radius = self._places()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self._on_scalp():
                paint_outline(painter, *self._frame())
            font = painter.font()
            for contact in self._contacts:
                unjudged = contact.channel in self._left_out or contact.grade == "ungraded"
                grade: str = _LEFT_OUT if unjudged else contact.grade
                place = places[contact.channel]
                if self._plain and grade != "bad" and not self._marks_all:
                    _paint_mark(painter, place, 4, _LEFT_OUT, False)
                    continue
                _paint_mark(painter, place, radius, grade, contact.channel == self._selected)
                font.setPixelSize(max(7, round(radius * (0.52 if radius >= 17 and not self._plain else 0.7))))
                painter.setFont(font)
                painter.setPen(QColor(INK))
                detail = (
                    str(_GRADES[grade])
                    if contact.kohm is None
                    else decimal(contact.kohm, f".{int(contact.kohm < 100)}f")
                )
                text = contact.channel[:6] + (f"\n{detail}" if radius >= 17 and not self._plain else "")
                painter.drawText(_box(place, 2 * radius), Qt.AlignmentFlag.AlignCenter, text)
            self._paint_leads(painter)
            font.setPixelSize(12)
            painter.setFont(font)
            if self._plain and not self._on_scalp():
                return
            if self._plain:
                caption = QRectF(0, self.height() - _KEY_HEIGHT, self.width(), _KEY_HEIGHT)
                painter.setPen(QColor(INK))
                painter.drawText(
                    caption, Qt.AlignmentFlag.AlignCenter, _("The head from above, with the nose at the top")
                )
                return
            for place_in_key, grade in enumerate(_FILLS):
                spot = QPointF(self.width() / 2 - 165 + 84 * place_in_key, self.height() - _KEY_HEIGHT / 2)
                _paint_mark(painter, spot, 7, grade, False)
                painter.setPen(QColor(INK))
                painter.drawText(spot + QPointF(13, 4), str(_GRADES[grade]))

    def _paint_leads(self, painter: QPainter) -> None:
        centre, unit = self._frame()
        font = painter.font()
        font.setPixelSize(14)
        painter.setFont(font)
        lines = [
            painter.fontMetrics().elidedText(lead.line, Qt.TextElideMode.ElideRight, self.width() - 50)
            for lead in self._leads
        ]
        left = (self.width() - 46 - max(map(painter.fontMetrics().horizontalAdvance, lines), default=0)) / 2
        for index, (lead, line) in enumerate(zip(self._leads, lines, strict=True)):
            for x, y in lead.spots if self._on_scalp() else ():
                _paint_tag(painter, centre + QPointF(x, -y) * unit, lead)
            middle = self.height() - self._key_height + (index + 0.5) * _KEY_HEIGHT
            _paint_tag(painter, QPointF(left + 19, middle), lead)
            painter.setPen(QColor(INK))
            painter.drawText(QPointF(left + 46, middle + 5), line)

    @property
    def _key_height(self) -> int:
        return _KEY_HEIGHT * (1 + len(self._leads))

    def _on_scalp(self) -> bool:
        return 2 * sum(contact.position is not None for contact in self._contacts) >= len(self._contacts)

    def _frame(self) -> tuple[QPointF, float]:
        spots = [contact.position for contact in self._contacts if contact.position]
        spots += [spot for lead in self._leads for spot in lead.spots]
        reach = max([1.06, *(math.hypot(*spot) + 0.1 for spot in spots)])
        unplaced = 44 * any(contact.position is None for contact in self._contacts)
        height = self.height() - self._key_height - unplaced
        return QPointF(self.width() / 2, height / 2), min(self.width(), height) / 2 / reach

    def _places(self) -> tuple[dict[str, QPointF], float]:
        """Returns each channel's place, and the marks' radius.

        Channels without a known place stand in a row below the head or, if most are such, in a grid.
        """
        names = [contact.channel for contact in self._contacts]
        if not self._on_scalp():
            across = math.ceil(math.sqrt(len(names)))
            pitch = min(self.width(), self.height() - self._key_height) / across
            left = (self.width() - across * pitch) / 2
            grid = {
                n: QPointF(left + (i % across + 0.5) * pitch, (i // across + 0.5) * pitch)
                for i, n in enumerate(names)
            }
            return grid, min(30.0, 0.44 * pitch)
        centre, unit = self._frame()
        known = {c.channel: c.position for c in self._contacts if c.position}
        places = {name: centre + QPointF(x, -y) * unit for name, (x, y) in known.items()}
        others = [name for name in names if name not in known]
        for index, name in enumerate(others):
            places[name] = QPointF(
                self.width() * (index + 0.5) / len(others), self.height() - self._key_height - 22
            )
        nearest = min((math.dist(a, b) for a, b in combinations(set(known.values()), 2)), default=1.0)
        return places, min(24.0, max(9.0, 0.52 * nearest * unit))


def _box(centre: QPointF, radius: float) -> QRectF:
    return QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)


def _paint_tag(painter: QPainter, place: QPointF, lead: Lead) -> None:
    """Paints a lead's tag, which is only an outline if nobody has recorded its place."""
    box = QRectF(place.x() - 19, place.y() - 10, 38, 20)
    painter.save()
    painter.setPen(QPen(QColor(_LEAD_FILL), 1, Qt.PenStyle.SolidLine if lead.place else Qt.PenStyle.DashLine))
    painter.setBrush(QColor(_LEAD_FILL if lead.place else "white"))
    painter.drawRoundedRect(box, 6, 6)
    font = painter.font()
    font.setPixelSize(12)
    font.setBold(True)
    painter.setFont(font)
    painter.setPen(QColor("white" if lead.place else _LEAD_FILL))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, lead.mark)
    painter.restore()


def _paint_mark(painter: QPainter, place: QPointF, radius: float, grade: str, selected: bool) -> None:
    """Paints an electrode's mark, whose shape tells the grade as well as its colour does."""
    dashes = Qt.PenStyle.DotLine if grade == _LEFT_OUT else Qt.PenStyle.SolidLine
    painter.setPen(QPen(QColor(INK if selected else "#7b8992"), 2.5 if selected else 1, dashes))
    painter.setBrush(QColor(_FILLS[grade]))
    if grade == "bad":
        painter.drawRect(_box(place, 0.95 * radius))
    elif grade == "fair":
        painter.drawPolygon(
            [place + QPointF(x, y) * 1.25 * radius for x, y in ((0, -1), (1, 0), (0, 1), (-1, 0))]
        )
    else:
        painter.drawEllipse(place, radius, radius)
