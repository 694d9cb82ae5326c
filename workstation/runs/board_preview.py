"""One page of a patient's boards as their display will show it, for the editor."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from models.boards import Boards, Button
from paradigms.applications.application import PatientContext
from paradigms.applications.phrases import PhraseBoard, page_size_for
from paradigms.applications.speller import Speller
from paradigms.interfaces import Choice, Offer, Page
from paradigms.wording import wording
from workstation.engine.presenter import Scene
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import Patient
from workstation.records.settings import Settings
from workstation.runs.sample_scene import sample_scene


@dataclass(frozen=True)
class BoardPage:
    """A scene, and which of the board's buttons stand in it."""

    scene: Scene
    places: Mapping[str, int]
    """By symbol, each button's place on its board. Help, Back and the like have none."""
    number: int
    pages: int
    place_behind_more: int
    """The nearest place on the page that More leads to."""


class BoardPreview:
    """Lays out boards with the application and the paradigm that the patient uses."""

    def __init__(self, patient: Patient, settings: Settings, folder: Path, controls: Sequence[str]) -> None:
        spec = find_paradigm(settings.paradigm)
        in_turn = spec.measures_only or (spec.evoked and not spec.needs_gaze)
        self.stands_in = in_turn or spec.goes_by_ear(settings) or patient.vision == "none"
        """The patient gets the buttons one after the other, so the matrix stands in for their display."""
        self.has_sides = not (self.stands_in or spec.evoked or spec.scans)
        """The buttons' grounds show which way to steer."""
        self.page_size = page_size_for(settings.look)
        self._settings = settings.changed(paradigm=Settings().paradigm) if self.stands_in else settings
        words = wording(patient.language)
        speller = Speller(settings.grid, None, 0)
        self._context = PatientContext(
            speller, (), words, folder=folder, page_size=self.page_size, controls=controls
        )

    def page(self, boards: Boards, board_id: str, number: int, unsaved: Mapping[str, bytes]) -> BoardPage:
        """Returns a page of that board. `unsaved` holds the pictures that are not in the folder yet."""
        buttons = boards.board(board_id).buttons
        # The patient is not offered a control that is no longer set up, but its button must stay editable.
        controls = [*self._context.controls, *(each.control for each in buttons if each.control)]
        context = replace(self._context, boards=boards, controls=controls)
        board = PhraseBoard(context)
        board.go_to(way_to(boards, board_id), number)
        scene = sample_scene(
            self._settings, context.words.language, context.folder, False, _Still(board, context)
        )[0]
        pictures = {
            symbol: unsaved.get(Path(picture).name, picture) if isinstance(picture, str) else picture
            for symbol, picture in scene.page.pictures.items()
        }
        number %= board.pages
        numbered = enumerate(board.symbols, number * self.page_size)
        places = {symbol: place for place, symbol in numbered if place < len(buttons)}
        # After the last page, More leads back to the first.
        behind_more = (number + 1) * self.page_size if number + 1 < board.pages else self.page_size - 1
        return BoardPage(
            replace(scene, page=replace(scene.page, pictures=pictures)),
            places,
            number,
            board.pages,
            min(behind_more, len(buttons) - 1),
        )


def way_to(boards: Boards, board_id: str) -> list[Button]:
    """Returns the fewest buttons that lead to a board, or a made-up one if nothing opens it."""
    by_id = {board.id: board for board in boards.boards}
    reached = [boards.boards[0].id]
    ways: dict[str, list[Button]] = {reached[0]: []}
    for here in reached:
        for button in by_id[here].buttons:
            if button.opens and button.opens not in ways:
                ways[button.opens] = [*ways[here], button]
                reached.append(button.opens)
    return ways.get(board_id, [Button(label=" ", opens=board_id)])


class _Still:
    """Stands in for the shell, and stays on one page."""

    progress = None

    def __init__(self, board: PhraseBoard, context: PatientContext) -> None:
        self._board = board
        self._labels = context.words.labels

    def offer(self) -> Offer:
        offer = self._board.offer()
        return replace(offer, labels={**self._labels, **offer.labels})

    def accept(self, choice: Choice) -> None:
        """Does nothing, since nothing is chosen in a preview."""

    @property
    def page(self) -> Page:
        return self._board.page
