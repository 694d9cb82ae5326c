"""The speller's settings, folded away behind one button."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QLineEdit, QTabWidget, QWidget

from models.erp.catalogue import DECODERS
from screens.forms.form import Form, captioned
from screens.forms.grid_editor import GridEditor
from screens.widgets import button, choices, column, label, named, number, padded, pick_files, row
from workstation.paradigm_table import PARADIGMS
from workstation.settings import Settings

_RULES = {
    "dynamic": "When certain enough",
    "margins": "When a row and a column lead by a margin",
    "fixed": "After all rounds",
}
_REFERENCES = {"recorded": "As recorded", "average": "Average of all channels", "mastoids": "Mastoids"}
_ADAPTING = {
    "never": "Never",
    "copy": "From copy spelling",
    "confident": "Also from confident letters that were not undone",
}
_CAUTION = (
    "Only “When certain enough” considers that the patient may not be attending. "
    "The other two rules also write while the patient rests."
)


class SpellerForm(Form):
    def __init__(
        self,
        parent: QWidget,
        settings: Settings,
        save: Callable[..., object],
        import_ngrams: Callable[[Path], object],
    ) -> None:
        super().__init__(parent, "Speller settings")
        self.resize(700, 560)
        matrix, stopping = settings.matrix, settings.stopping
        editor = GridEditor(settings.grid)
        lit = number("Lit for", 1000 * matrix.lit_s, (16, 1000), "ms")
        dark = number("Dark for", 1000 * matrix.dark_s, (16, 1984), "ms")
        highlight = choices(
            "What lights up", {"glyph": "The symbol", "background": "The cell's background"}, matrix.highlight
        )
        colours = choices("Colour", {False: "White", True: "Six colours at random"}, matrix.colours)
        families = [*QFontDatabase.families(), matrix.font]
        font = choices("Font", {family: family for family in families} | {"": "The system's"}, matrix.font)
        countdown = number("Countdown before a run", settings.countdown_s, (0, 120), "s")
        pause = number("Pause between letters", settings.pause_s, (1, 60), "s", 1)
        screen = choices(
            "With one monitor",
            {False: "Show a window", True: "Fill the screen (Esc stops)"},
            settings.full_screen,
        )
        rule = choices("Choose a letter", _RULES, stopping.rule)
        rounds = number("Rounds, at most", stopping.rounds, (1, 100))
        certainty = number("Certainty (lower is faster)", 100 * stopping.certainty, (80, 99.99), "%", 2)
        row_margin = number("Row margin", stopping.row_margin, (0.5, 100), "SD", 1)
        column_margin = number("Column margin", stopping.column_margin, (0.5, 100), "SD", 1)
        letters = number("Letters", settings.calibration_trials, (3, 100))
        repeats = number("Rounds for each letter", settings.calibration_rounds, (2, 50))
        decoder = choices(
            "Decoder", {name: entry.title for name, entry in DECODERS.items()}, settings.decoder
        )
        reference = choices("Reference", _REFERENCES, settings.reference)

        paradigm = choices(
            "Flashing", {name: entry.description for name, entry in PARADIGMS.items()}, settings.paradigm
        )
        rest = number("Rest after", settings.rest_after, (1, 20), "trials with no choice")
        adapts = choices("Keep learning", _ADAPTING, settings.adapts)
        predicts = choices(
            "Likely letters", {True: "Are chosen sooner", False: "No prediction at all"}, settings.predicts
        )
        suggestions = choices(
            "Suggest words",
            {when: when.capitalize() for when in ("if they help", "always", "never")},
            settings.suggestions,
        )
        own = {settings.ngram_file: "The imported n-gram file"} if settings.ngram_file else {}
        dictionary = choices(
            "Dictionary", {"": "Built in, for the patient's language"} | own, settings.ngram_file
        )
        voice = named(
            "Voice",
            QLineEdit(settings.voice, placeholderText="The patient's language, or an eSpeak name such as fr"),
        )

        def save_and_import(paths: list[Path]) -> None:
            if self.try_to_save():
                import_ngrams(paths[0])

        ngrams = button(
            "Save, and import an n-gram file",
            lambda: pick_files(self, "N-gram file", "All files (*)", save_and_import, False),
        )

        def follow_rule() -> None:
            certainty.setEnabled(rule.currentData() == "dynamic")
            for margin in (row_margin, column_margin):
                margin.setEnabled(rule.currentData() == "margins")

        rule.currentIndexChanged.connect(follow_rule)
        follow_rule()
        again = label(
            "After changing the timing or the look, calibrate again: the brain's response changes too.",
            "quiet",
        )
        tabs = QTabWidget()
        for title, content in {
            "Matrix": column(editor),
            "Flashes": column(
                captioned(paradigm, lit, dark, highlight, colours, font, countdown, pause, screen),
                again,
                None,
            ),
            "Choosing": column(
                captioned(rule, rounds, certainty, row_margin, column_margin, rest),
                label(_CAUTION, "quiet"),
                None,
            ),
            "Calibration": column(captioned(letters, repeats, decoder, reference, adapts), None),
            "Language": column(captioned(predicts, suggestions, dictionary, voice), row(ngrams, None), None),
        }.items():
            tabs.addTab(padded(content), title)
        self.present(
            tabs,
            lambda: save(
                grid=editor.cells(),
                matrix={
                    "lit_s": lit.value() / 1000,
                    "dark_s": dark.value() / 1000,
                    "highlight": highlight.currentData(),
                    "colours": colours.currentData(),
                    "font": font.currentData(),
                },
                stopping={
                    "rule": rule.currentData(),
                    "rounds": rounds.value(),
                    "certainty": round(certainty.value() / 100, 4),
                    "row_margin": row_margin.value(),
                    "column_margin": column_margin.value(),
                },
                paradigm=paradigm.currentData(),
                rest_after=rest.value(),
                adapts=adapts.currentData(),
                predicts=predicts.currentData(),
                suggestions=suggestions.currentData(),
                ngram_file=dictionary.currentData(),
                voice=voice.text().strip(),
                countdown_s=countdown.value(),
                pause_s=pause.value(),
                full_screen=screen.currentData(),
                calibration_trials=letters.value(),
                calibration_rounds=repeats.value(),
                decoder=decoder.currentData(),
                reference=reference.currentData(),
            ),
        )
