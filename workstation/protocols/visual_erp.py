"""The specs of the visual ERP (P300) paradigms."""

import math
from collections.abc import Sequence
from statistics import fmean

import numpy as np

from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE
from models.translation import _, lazy, ngettext
from paradigms.applications.copying import calibration_task
from paradigms.interfaces import Application, Board, Grid, Paradigm
from paradigms.layout import symbols_in
from paradigms.stopping import Stopping
from paradigms.visual_erp.flashing import FlashingParadigm
from paradigms.visual_erp.guard import GuardedFlashes
from paradigms.visual_erp.hazard import Hazard, hazard_of
from paradigms.visual_erp.matrix import CheckerboardParadigm, MatrixBoard, MatrixParadigm
from paradigms.visual_erp.orders import checkerboard_rounds, lines_of
from paradigms.visual_erp.rsvp import FEW, RsvpBoard, RsvpParadigm
from paradigms.visual_erp.settings import AMCALAR, FEWEST_PACES, PACES_S, Sought, Variant
from paradigms.visual_erp.two_steps import TwoSteps
from paradigms.wording import Wording
from workstation.engine.decoding import AFTERMATH_S
from workstation.protocols.erp import WRITES_WHEN_IDLE, ErpSpec, RoundShape, other_pace
from workstation.protocols.flash_search import KEEPS_FLASHES, name_of, recommended, with_variant
from workstation.protocols.presets import Presets
from workstation.protocols.spec_values import THREE_LOOKS, ForecastMethod, Improvement, ScreeningBlock
from workstation.records.results import Result
from workstation.records.rows import ModelRecord
from workstation.records.settings import Settings

_PACES_TRIED = 5
_SEARCH_TRIALS = {"pace": 15, "kind": 16}
_SEARCH_ROUNDS = range(10, 3, -1)
_LONGEST_SEARCH_S = 420.0
_LARGE_CELLS = 8
_HIDDEN = {
    "matrix.groups": lazy("What flashes together"),
    "matrix.word_columns": lazy("Columns of suggestions"),
    "matrix.font": lazy("Font"),
    "calibration_rounds": lazy("Rounds in a calibration"),
    "stopping.rule": lazy("Stopping rule"),
    "stopping.rounds": lazy("Rounds, at most"),
    "stopping.row_margin": lazy("Row margin"),
    "stopping.column_margin": lazy("Column margin"),
}
_WHOLE_ROUNDS = {"matrix.groups": "lines", "stopping.rule": "fixed", "predicts": False}
_AMCALAR = _WHOLE_ROUNDS | {
    "matrix.lit_s": AMCALAR[0],
    "matrix.dark_s": AMCALAR[1],
    "decoder": "bayesian",
    "stopping.rule": "margins",
}


class VisualErpSpec(ErpSpec):
    """A paradigm in which options flash on the patient display."""

    view = "visual ERP"
    flashes = True
    forecast = ForecastMethod.FLASHES
    kind: type[FlashingParadigm]
    calibration_options: int | None = None
    """Calibrate among this few options, where a round of all would hold too few targets."""
    screening_rounds = 10
    needs_gaze = True
    checkerboard = False
    presets = Presets(_HIDDEN)

    def build(
        self,
        settings: Settings,
        d_prime: float,
        random: np.random.Generator,
        classes: tuple[str, ...] = (),
        language: str = DEFAULT_LANGUAGE,
    ) -> Paradigm:
        paradigm: Paradigm = self.kind(settings.matrix, settings.stopping, d_prime, random)
        if settings.look.two_steps and self.needs_gaze:
            paradigm = TwoSteps(paradigm)
        if settings.stopping.rule != "dynamic":
            return paradigm
        return GuardedFlashes(paradigm, settings.matrix, d_prime, self.needs_gaze, random)

    def build_for_calibration(
        self, settings: Settings, random: np.random.Generator, language: str = DEFAULT_LANGUAGE
    ) -> Paradigm:
        return self.kind(settings.matrix, Stopping(rule="fixed", rounds=self._rounds(settings)), 0.0, random)

    def cued_task(
        self, settings: Settings, classes: tuple[str, ...] | None, words: Wording, random: np.random.Generator
    ) -> Application:
        return calibration_task(settings.grid, settings.calibration_trials, self._few(settings), random)

    def check_cues(self, settings: Settings) -> tuple[Grid, Sequence[str]]:
        return settings.grid, symbols_in(settings.grid)

    def screening_settings(self, settings: Settings) -> Settings:
        return settings.changed(
            calibration_trials=self.screening.trials, calibration_rounds=self.screening_rounds
        )

    def flash_hazard(self, settings: Settings) -> Hazard:
        return hazard_of(settings.matrix, settings.look, settings.grid, not self.needs_gaze)

    def word_columns(self, settings: Settings) -> int:
        return settings.matrix.word_columns if self.needs_gaze else 1

    def variants(self, settings: Settings) -> frozenset[Variant]:
        return frozenset(settings.matrix.turns or [self._present(settings)])

    def _present(self, settings: Settings) -> Variant:
        own = settings.matrix
        return Variant(
            soa_s=round(own.soa_s, 6),
            checkerboard=self.checkerboard,
            highlight=own.highlight,
            colours=own.colours,
        )

    def as_learnt(self, settings: Settings, result: Result) -> Settings:
        """Keeps the pace, and never brings back flashes that are more hazardous than those that are set."""
        present = self._present(settings)
        if result.fits([present]):
            return settings
        learnt = [
            each.model_copy(update={"soa_s": present.soa_s})
            for each in result.flashes
            if each.checkerboard == self.checkerboard
        ]
        allowed = self._no_more_hazardous(settings, learnt)
        return with_variant(settings, allowed[0]) if allowed else settings

    def search(self, settings: Settings, sought: Sought, random: np.random.Generator) -> Settings:
        variants = self._paces(settings) if sought == "pace" else self._kinds(settings)
        blocks = math.ceil(_SEARCH_TRIALS[sought] / len(variants))
        # Every variant once before any comes again, so that tiring does not count against one of them.
        turns = [variants[place] for _block in range(blocks) for place in random.permutation(len(variants))]
        search = settings.within("matrix", turns=turns).changed(calibration_trials=len(turns))
        longest_first = [search.changed(calibration_rounds=rounds) for rounds in _SEARCH_ROUNDS]
        short = (each for each in longest_first if self.calibration_s(each) <= _LONGEST_SEARCH_S)
        return next(short, longest_first[-1])

    def _paces(self, settings: Settings) -> list[Variant]:
        """Returns the fastest comfortable paces, with the present one among them if it is comfortable."""
        present = self._present(settings)
        paces_s = dict.fromkeys([present.soa_s, *PACES_S])
        comfortable = [
            present.model_copy(update={"soa_s": soa_s})
            for soa_s in paces_s
            if soa_s >= settings.matrix.comfortable_s
        ]
        if len(comfortable) < FEWEST_PACES:
            raise InputError(_("The patient's fastest comfortable pace leaves too few paces to try."))
        if len(allowed := self._no_more_hazardous(settings, comfortable)) < FEWEST_PACES:
            raise InputError(
                _("Faster flashes would go beyond WCAG 2.3.1. Confirm such a pace in Settings first.")
            )
        return allowed[:_PACES_TRIED]

    def _kinds(self, settings: Settings) -> list[Variant]:
        """Returns every combination of the grouping, the lit part and the colour that can be compared."""
        present = self._present(settings)
        # Groups that are chosen as it goes already keep neighbours apart, in far fewer flashes.
        tells = settings.matrix.groups == "telling" and settings.stopping.rule == "dynamic"
        regroups = (self.checkerboard or not tells) and not self._few(settings)
        kinds = [
            present.model_copy(update={"checkerboard": board, "highlight": highlight, "colours": colours})
            for board in ((False, True) if regroups else (self.checkerboard,))
            for highlight in (("glyph", "background") if self.needs_gaze else (present.highlight,))
            for colours in (False, True)
        ]
        if len(allowed := self._no_more_hazardous(settings, kinds)) < 2:
            raise InputError(_("Every other kind of flash would go further beyond WCAG 2.3.1."))
        return allowed

    def _no_more_hazardous(self, settings: Settings, variants: Sequence[Variant]) -> list[Variant]:
        present = self.flash_hazard(settings)
        return [v for v in variants if not self.flash_hazard(with_variant(settings, v)).exceeds(present)]

    def improvement(self, settings: Settings, model: ModelRecord) -> Improvement | None:
        present = self._present(settings)
        if (best := recommended(model.result, present, settings.matrix.comfortable_s)) is None:
            return None
        return Improvement(
            _("Flash {how}").format(how=name_of(best, [best, present])),
            with_variant(settings, best),
            _("Now calibrate with these flashes. If the patient finds them tiring, change them in Settings."),
        )

    def count_stimuli(self, number: int) -> str:
        return ngettext("{count} flash", "{count} flashes", number).format(count=number)

    def resting_board(self, settings: Settings, language: str) -> Board:
        if self.needs_gaze:
            return MatrixBoard(settings.grid, font=settings.matrix.font)
        return RsvpBoard(tuple(symbols_in(settings.grid)), settings.matrix.font, {})

    def cautions(self, settings: Settings, result: Result) -> list[str]:
        idle = [] if settings.stopping.rule == "dynamic" else [str(WRITES_WHEN_IDLE)]
        found = other_pace(result.soa_s, settings.matrix.soa_s)
        if not result.fits(self.variants(self.as_learnt(settings, result))):
            found.append(_("The model learnt from another kind of flash. Calibrate again."))
        elif not result.fits(self.variants(settings)):
            found.append(str(KEEPS_FLASHES))
        return found + idle

    def calibration_s(self, settings: Settings) -> float:
        round_s = fmean(self._slots(settings, each) * each.soa_s for each in self.variants(settings))
        return settings.calibration_trials * (
            self._rounds(settings) * round_s + settings.pause_s + AFTERMATH_S
        )

    def _slots(self, settings: Settings, variant: Variant) -> int:
        """Returns the length of a round of calibration, which in a search may be the other grouping's."""
        spec = self
        if variant.checkerboard != self.checkerboard:
            spec = CheckerboardSpec() if variant.checkerboard else MatrixSpec()
        return self._few(settings) or spec.round_shape(settings).slots

    def instruction(self, settings: Settings) -> str:
        return _("Ask the patient to silently count each flash of the marked letter.")

    def _rounds(self, settings: Settings) -> int:
        """Returns enough rounds for as many targets as the matrix gives, which shows each twice a round."""
        return settings.calibration_rounds * (2 if self._few(settings) else 1)

    def _few(self, settings: Settings) -> int | None:
        """Returns how many options a calibration offers, or None for all. Large cells leave room for few."""
        return self.calibration_options or (_LARGE_CELLS if settings.look.two_steps else None)


class MatrixSpec(VisualErpSpec):
    """The classic P300 speller, in which rows and columns flash."""

    title = lazy("flashing matrix")
    description = lazy("The patient looks at a letter and counts its flashes (P300).")
    kind: type[FlashingParadigm] = MatrixParadigm
    presets = Presets(_HIDDEN, "Amcalar 2010", _AMCALAR)
    screening = ScreeningBlock(title, "matrix", THREE_LOOKS, 3, place=30, place_without_gaze=64)

    def round_shape(self, settings: Settings) -> RoundShape:
        counts = tuple(len(lines) for lines in lines_of(settings.grid) if lines)
        return RoundShape(counts, sum(counts), len(symbols_in(settings.grid)))


class CheckerboardSpec(VisualErpSpec):
    """The matrix with groups that hold no neighbours (Townsend 2010)."""

    title = lazy("checkerboard")
    description = lazy("A matrix in which neighbours never flash together.")
    kind = CheckerboardParadigm
    presets = Presets(_HIDDEN, "Townsend 2010", _WHOLE_ROUNDS)
    checkerboard = True
    screening = ScreeningBlock(title, "matrix", THREE_LOOKS, 3)

    def round_shape(self, settings: Settings) -> RoundShape:
        slots = len(next(checkerboard_rounds(settings.grid, np.random.default_rng(0))))
        cells = len(symbols_in(settings.grid))
        # Regrouped every round, so this is only roughly a matrix of that many cells.
        return RoundShape((math.ceil(math.sqrt(cells)),) * 2, slots, cells)


class RsvpSpec(VisualErpSpec):
    """Rapid serial visual presentation, for patients who cannot shift their gaze."""

    title = lazy("letter stream")
    description = lazy("The letters come in one place, so the gaze need not move (RSVP).")
    kind = RsvpParadigm
    presets = Presets(_HIDDEN, "Acqualagna 2013", _WHOLE_ROUNDS)
    calibration_options = FEW
    needs_gaze = False
    screening = ScreeningBlock(title, "rsvp", THREE_LOOKS, 3, place=40, place_without_gaze=62)
    screening_rounds = 7

    def round_shape(self, settings: Settings) -> RoundShape:
        cells = len(symbols_in(settings.grid))
        return RoundShape((cells,), cells, cells)
