"""The settings that all paradigms share. A tab gives its layout, and a function that reads it back."""

from collections.abc import Callable
from typing import Any, TypeAlias

from PySide6.QtWidgets import QComboBox, QLayout, QLineEdit, QWidget

from models.translation import _, lazy
from screens.settings_tabs.grid_editor import GridEditor
from screens.widgets import captioned, choices, column, label, named, number
from workstation.records.settings import Settings

Tab: TypeAlias = tuple[QLayout, Callable[[], dict[str, Any]]]

_ADAPTING = {
    "never": lazy("Never"),
    "copy": lazy("From copy tasks and slow changes"),
    "confident": lazy("Also from spoken messages"),
}


def only_with(choice: QComboBox, values: tuple[str, ...], *fields: QWidget) -> None:
    """Greys those fields out while the choice makes no use of them."""

    def follow() -> None:
        for field in fields:
            field.setEnabled(choice.currentData() in values)

    choice.currentIndexChanged.connect(follow)
    follow()


def keyboard_tab(settings: Settings) -> Tab:
    editor = GridEditor(settings.grid)
    return column(editor), lambda: {"grid": editor.cells()}


def general_tab(settings: Settings) -> Tab:
    certainty = number(
        _("Certainty (lower is faster)"), 100 * settings.stopping.certainty, (80, 99.99), "%", 2
    )
    rest = number(_("Rest after"), settings.rest_after, (1, 20), _("trials with no choice"))
    adapts = choices(_("Keep learning"), _ADAPTING, settings.adapts)
    countdown = number(_("Countdown before a run"), settings.countdown_s, (0, 120), "s")
    screen = choices(
        _("With one monitor"),
        {False: _("Share the screen"), True: _("Fill the screen (Esc stops)")},
        settings.full_screen,
    )
    markers = named(
        _("Markers in files mean"),
        QLineEdit(settings.marker_meanings, placeholderText=_("As in T1=left,T2=right")),
    )
    caution = label(
        _(
            "On a matrix, real letters are wrong more often than the certainty says, nearly always by one "
            "cell. Statements are confirmed separately."
        ),
        "quiet",
    )
    return column(captioned(certainty, rest, adapts, countdown, screen, markers), caution, None), lambda: {
        "stopping": {"certainty": round(certainty.value() / 100, 4)},
        "rest_after": rest.value(),
        "adapts": adapts.currentData(),
        "countdown_s": countdown.value(),
        "full_screen": screen.currentData(),
        "marker_meanings": markers.text(),
    }


def language_tab(settings: Settings) -> Tab:
    predicts = choices(
        _("Likely letters"),
        {True: _("Are chosen sooner"), False: _("No prediction at all")},
        settings.predicts,
    )
    suggestions = choices(
        _("Suggest words"),
        {"if they help": _("If they help"), "always": _("Always"), "never": _("Never")},
        settings.suggestions,
    )
    own = {settings.ngram_file: _("The imported n-gram file")} if settings.ngram_file else {}
    dictionary = choices(
        _("Dictionary"), {"": _("Built in, for the patient's language")} | own, settings.ngram_file
    )
    imported = {settings.neural_file: _("The installed model")} if settings.neural_file else {}
    neural = choices(_("Neural model"), {"": _("None")} | imported, settings.neural_file)
    voice = named(
        _("Voice"),
        QLineEdit(settings.voice, placeholderText=_("The patient's language, or an eSpeak name such as fr")),
    )
    return column(captioned(predicts, suggestions, dictionary, neural, voice), None), lambda: {
        "predicts": predicts.currentData(),
        "suggestions": suggestions.currentData(),
        "ngram_file": dictionary.currentData(),
        "neural_file": neural.currentData(),
        "voice": voice.text().strip(),
    }
