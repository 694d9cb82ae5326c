"""The one table of how paradigms and applications look: settings tabs, result plots and painters."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from models.translation import Text, lazy
from paradigms.applications.connect_four import Game
from paradigms.applications.reader import Passage
from paradigms.auditory_erp.listening import KeysBoard
from paradigms.auditory_erp.morse import MorseBoard
from paradigms.instructed import InstructionBoard
from paradigms.interfaces import Board, Stimulus
from paradigms.latency import PatchBoard
from paradigms.switch.scanning import ScanBoard
from paradigms.two_class.paradigm import TwoClassBoard
from paradigms.visual_erp.matrix import MatrixBoard
from paradigms.visual_erp.rsvp import RsvpBoard
from screens.painters.applications import paint_game, paint_passage
from screens.painters.auditory_erp import paint_keys, paint_morse
from screens.painters.cells import Cell
from screens.painters.instructed import paint_instruction, paint_patch
from screens.painters.lettering import Beliefs, Stage
from screens.painters.switch import paint_scan
from screens.painters.two_class import paint_turn
from screens.painters.visual_erp import paint_matrix, paint_rsvp
from screens.settings_tabs.auditory_erp import (
    charstreamer_tab,
    listening_tab,
    morse_listening_tab,
    morse_tab,
    oddball_tab,
    pass2d_tab,
    yesno_tab,
)
from screens.settings_tabs.cued_trials import imagery_tab, movement_tab, scp_tab
from screens.settings_tabs.fields import Tab
from screens.settings_tabs.general import keyboard_tab
from screens.settings_tabs.visual_erp import erp_decoder_tab, flashes_tab
from workstation.engine.presenter import Scene
from workstation.records.settings import Settings

if TYPE_CHECKING:
    from workstation.calibration.description import AnyModel

Painter: TypeAlias = Callable[[QPainter, Stage, Any, Scene, Stimulus | None, Beliefs], list[Cell] | None]
"""Draws a board into an area, with the stimulus that is lit. One that draws a grid returns its cells."""


class ResultPlots(Protocol):
    """A widget that draws a calibration's figures."""

    def draw(self, model: "AnyModel") -> None: ...


@dataclass(frozen=True)
class ParadigmView:
    """One look. A paradigm names its own in `ParadigmSpec.view`."""

    tabs: Mapping[Text, Callable[[Settings], Tab]]
    """By title. General and Language are added for all."""
    plots: str
    """`module:class` of its `ResultPlots`, or empty. By name, since the plotting library is slow to load."""
    painters: Mapping[type[Board], Painter]
    imports_sounds: bool = False

    def new_plots(self) -> QWidget:
        widget: QWidget = resolve_name(self.plots)()
        return widget


_ERP_PLOTS = "screens.plots.erp:ErpPlots"
_KEYS: Mapping[type[Board], Painter] = {KeysBoard: paint_keys}

VIEWS: dict[str, ParadigmView] = {
    "visual ERP": ParadigmView(
        {lazy("Matrix"): keyboard_tab, lazy("Flashes"): flashes_tab, lazy("Decoder"): erp_decoder_tab},
        _ERP_PLOTS,
        {MatrixBoard: paint_matrix, RsvpBoard: paint_rsvp},
    ),
    "auditory ERP": ParadigmView({lazy("Listening"): listening_tab}, _ERP_PLOTS, _KEYS),
    "nine tones": ParadigmView(
        {lazy("Sounds"): pass2d_tab, lazy("Listening"): listening_tab}, _ERP_PLOTS, _KEYS, imports_sounds=True
    ),
    "spoken alphabet": ParadigmView(
        {lazy("Sounds"): charstreamer_tab, lazy("Listening"): listening_tab}, _ERP_PLOTS, _KEYS
    ),
    "Morse": ParadigmView(
        {lazy("Sounds"): morse_tab, lazy("Listening"): morse_listening_tab},
        _ERP_PLOTS,
        {MorseBoard: paint_morse},
    ),
    "spoken yes and no": ParadigmView(
        {lazy("Sounds"): yesno_tab, lazy("Listening"): listening_tab}, _ERP_PLOTS, _KEYS
    ),
    "oddball": ParadigmView(
        {lazy("Sounds"): oddball_tab, lazy("Listening"): listening_tab},
        "screens.plots.erp:ResponsePlots",
        _KEYS,
    ),
    "two-class": ParadigmView({lazy("Letters"): keyboard_tab}, "", {TwoClassBoard: paint_turn}),
    "imagery": ParadigmView(
        {lazy("Trials"): imagery_tab, lazy("Letters"): keyboard_tab},
        "screens.plots.imagery:ImageryPlots",
        {TwoClassBoard: paint_turn},
    ),
    "scp": ParadigmView(
        {lazy("Trials"): scp_tab, lazy("Letters"): keyboard_tab},
        "screens.plots.scp:ScpPlots",
        {TwoClassBoard: paint_turn},
    ),
    "switch": ParadigmView({}, "", {ScanBoard: paint_scan}),
    "movement": ParadigmView(
        {lazy("Trials"): movement_tab, lazy("Letters"): keyboard_tab},
        "screens.plots.movement:MovementPlots",
        {ScanBoard: paint_scan, InstructionBoard: paint_instruction},
    ),
    "instructed": ParadigmView({}, "", {InstructionBoard: paint_instruction, PatchBoard: paint_patch}),
}

PICTURE_PAINTERS: dict[type, Callable[[QPainter, QRectF, Any, str], None]] = {
    Game: paint_game,
    Passage: paint_passage,
}
"""For applications, by the type of `Page.picture`. Each is given the picture and the patient's language."""


def painter_of(board: Board) -> Painter | None:
    """Returns a board's painter, or None for a board that shows nothing."""
    return next((view.painters[type(board)] for view in VIEWS.values() if type(board) in view.painters), None)
