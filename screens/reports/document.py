"""A report, put together from plain text and pictures. Whatever text it is given stays text."""

import html
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QIODevice, QMarginsF, QRectF, QSize, QSizeF, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument
from PySide6.QtWidgets import QApplication, QWidget

from models.translation import Text, _
from screens.widgets import ACCENT, INK, QUIET, shortened, style_sheet
from workstation import __version__
from workstation.progress.summaries import patient_title
from workstation.records.dates import local_date, local_time
from workstation.records.rows import Patient, now

_DPI = 96
_PICTURE_WIDTH = 670
_EDGE = 30
_ZOOMS = (1.0, 0.95, 0.9, 0.85, 0.8)
_CENTRED = 'valign="middle" align="center"'
_STYLE = f"""
    body {{ color: {INK}; font-size: 9.5pt; }}
    h1 {{ font-size: 17pt; }}
    h2 {{ font-size: 11.5pt; color: {ACCENT}; margin-top: 14px; margin-bottom: 2px; }}
    p {{ margin-top: 3px; margin-bottom: 3px; }}
    .answer {{ font-size: 12pt; margin-top: 10px; margin-bottom: 8px; }}
    .quiet {{ color: {QUIET}; font-size: 8pt; }}
    .caption {{ color: {QUIET}; padding-right: 18px; }}
    .cell {{ border-bottom: 1px solid #dde3e7; }}
    .figure {{ border-bottom: 1px solid #dde3e7; white-space: nowrap; }}
    .signed {{ border-top: 1px solid {INK}; color: {QUIET}; font-size: 8pt; }}
    .blank {{ border-bottom: 1px solid {INK}; padding-top: 18px; font-size: 13pt; font-weight: 600; }}
    .key {{ border: 1px solid {INK}; padding: 4px; }}
    .gloss {{ color: {QUIET}; }}
    .number {{ background: #dde3e7; border: 1px solid {INK}; padding: 27px 0; font-size: 18pt; }}
    th {{ background: #eef1f3; }}
"""


def _text(words: Text) -> str:
    return html.escape(str(words))


def _cell(words: Text) -> str:
    """Returns a table cell's HTML, in which a date or a figure stays on one line."""
    text = _text(words)
    # A no-break space is not enough: a narrow column would still break a time at its colon.
    kind = "figure" if text[:1].isdigit() and len(text) < 20 else "cell"
    return f'<td class="{kind}">{text}</td>'


class Document:
    """Builds an A4 PDF from headings, text, tables and plots."""

    def __init__(self, title: str, patient: Patient) -> None:
        self._title = title
        self._document = QTextDocument()
        self._parts = [f"<h1>{_text(title)}</h1>"]
        self._pictures = 0
        self._patient = patient
        born = local_date(patient.birth_date) if patient.birth_date else ""
        about = {_("Patient"): patient.name, _("Birth date"): born, _("Diagnosis"): patient.diagnosis}
        rows = (
            f'<tr><td class="caption">{_text(k)}</td><td>{_text(v)}</td></tr>' for k, v in about.items() if v
        )
        self._parts.append(f'<table cellspacing="0">{"".join(rows)}</table>')
        if patient.simulated:
            self.text(_("Simulated, not a person. Nothing here was measured on anyone."))

    def heading(self, text: Text, new_page: bool = False) -> None:
        style = ' style="page-break-before: always"' if new_page else ""
        self._parts.append(f"<h2{style}>{_text(text)}</h2>")

    def text(self, text: str, role: str = "") -> None:
        self._parts.append(f'<p class="{role}">{_text(text)}</p>')

    def bullets(self, lines: Iterable[str]) -> None:
        self._parts.append(f"<ul>{''.join(f'<li>{_text(line)}</li>' for line in lines)}</ul>")

    def steps(self, lines: Iterable[str]) -> None:
        self._parts.append(f"<ol>{''.join(f'<li>{_text(line)}</li>' for line in lines)}</ol>")

    def blanks(self, entries: Mapping[str, str]) -> None:
        """Adds captioned lines. One whose text is empty is there to write on."""
        rows = "".join(
            f'<tr><td width="30%" valign="bottom">{_text(caption)}</td>'
            f'<td class="blank" valign="bottom">{_text(text) or "&nbsp;"}</td></tr>'
            for caption, text in entries.items()
        )
        self._parts.append(f'<table width="100%" cellspacing="0" style="margin-bottom: 10px">{rows}</table>')

    def board(self, rows: Sequence[Sequence[str]], glosses: Mapping[str, str]) -> None:
        """Adds numbered rows of large cells. A cell's gloss stands small below it."""
        for number, row in enumerate(rows, 1):
            longest = max(map(len, row))
            size = f"font-size: {40 if longest == 1 else 15 if longest <= 32 else 10}pt"
            cells = [f'<td width="6%" class="number" {_CENTRED}>{number}</td>']
            for cell in row:
                gloss = f'<br><span class="gloss">{_text(glosses[cell])}</span>' if cell in glosses else ""
                cells.append(
                    f'<td width="{94 / len(row):.2f}%" class="key" {_CENTRED}>'
                    f'<b style="{size}">{_text(cell)}</b>{gloss}</td>'
                )
            opening = '<table width="100%" cellspacing="0" style="margin-top: 8px">'
            self._parts.append(f"{opening}<tr>{''.join(cells)}</tr></table>")

    def signature(self) -> None:
        cells = '<td width="4%"></td>'.join(
            f'<td width="30%" class="signed">{_text(title)}</td>'
            for title in (_("Examiner"), _("Date"), _("Signature"))
        )
        self._parts.append(
            f'<table width="100%" cellspacing="0" style="margin-top: 44px"><tr>{cells}</tr></table>'
        )

    def table(self, header: Sequence[Text], rows: Iterable[Sequence[Text]]) -> None:
        head = "".join(f'<th align="left">{_text(cell)}</th>' for cell in header)
        body = "".join(f"<tr>{''.join(_cell(cell) for cell in row)}</tr>" for row in rows)
        opening = '<table width="100%" cellpadding="4" cellspacing="0">'
        self._parts.append(f"{opening}<thead><tr>{head}</tr></thead>{body}</table>")

    def picture(self, widget: QWidget, height: int) -> None:
        """Takes the widget over, and draws it at twice the page's resolution."""
        size = QSize(round(1.35 * _PICTURE_WIDTH), round(1.35 * height))
        widget.setStyleSheet(style_sheet())
        widget.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        widget.setFixedSize(size)
        widget.show()
        # Plots lay themselves out only as they are first painted.
        widget.grab()
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        image = QImage(size * 2, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(2)
        image.fill(Qt.GlobalColor.white)
        widget.render(image, renderFlags=QWidget.RenderFlag.DrawChildren)
        widget.close()
        widget.deleteLater()
        self._pictures += 1
        self._document.addResource(
            QTextDocument.ResourceType.ImageResource, QUrl(f"picture{self._pictures}"), image
        )
        self._parts.append(
            f'<p><img src="picture{self._pictures}" width="{_PICTURE_WIDTH}" height="{height}"></p>'
        )

    def save(self, path: Path, most_pages: int | None = None) -> None:
        """Writes the PDF. With `most_pages`, it is printed smaller if it would not fit on those."""
        # Through a buffer, since Qt would not say that the file could not be written.
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setTitle(self._title)
        writer.setResolution(_DPI)
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF(14, 12, 14, 12), QPageLayout.Unit.Millimeter)
        self._document.setDefaultStyleSheet(_STYLE)
        self._document.setHtml(f"<body>{''.join(self._parts)}</body>")
        self._document.documentLayout().setPaintDevice(writer)
        for zoom in _ZOOMS:
            width, height = writer.width() / zoom, (writer.height() - 2 * _EDGE) / zoom
            self._document.setPageSize(QSizeF(width, height))
            if most_pages is None or self._document.pageCount() <= most_pages:
                break
        with QPainter(writer) as painter:
            for page in range(pages := self._document.pageCount()):
                if page:
                    writer.newPage()
                self._paint_edges(painter, QRectF(0, 0, writer.width(), writer.height()), page + 1, pages)
                painter.save()
                painter.translate(0, _EDGE - page * height * zoom)
                painter.scale(zoom, zoom)
                self._document.drawContents(painter, QRectF(0, page * height, width, height))
                painter.restore()
        path.write_bytes(buffer.data().data())

    def _paint_edges(self, painter: QPainter, page: QRectF, number: int, pages: int) -> None:
        """Paints the header and footer, so that a sheet that falls out of the file still says whose it is."""
        font = painter.font()
        font.setPointSizeF(8)
        painter.setFont(font)
        painter.setPen(QColor(QUIET))
        top, bottom = (QRectF(4, y, page.width() - 8, 20) for y in (0, page.height() - 20))
        made = f"BCI Workstation {__version__} · {local_time(now())} · " + _("Not a certified medical device")
        kind = " · ".join([_("SIMULATED"), self._title]) if self._patient.simulated else self._title
        count = _("Page {number} of {pages}").format(number=number, pages=pages)
        for line, left, right in (
            (top, shortened(patient_title(self._patient), 70), kind),
            (bottom, made, count),
        ):
            painter.drawText(line, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter, left)
            painter.drawText(line, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, right)
        painter.drawLine(top.bottomLeft(), top.bottomRight())
        painter.drawLine(bottom.topLeft(), bottom.topRight())
