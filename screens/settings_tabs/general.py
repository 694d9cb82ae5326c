"""The settings that all paradigms share."""

from models.translation import _, pgettext
from screens.settings_tabs.fields import Fields, Tab
from screens.settings_tabs.grid_editor import GridEditor
from screens.widgets import column
from workstation.records.settings import Settings


def keyboard_tab(settings: Settings) -> Tab:
    editor = GridEditor(settings.grid)
    return column(editor), lambda: {"grid": editor.cells()}


def general_tab(settings: Settings) -> Tab:
    learning = {
        "never": _("Never"),
        "copy": _("From copy tasks and slow changes"),
        "confident": _("Also from spoken messages"),
    }
    screen = {False: _("Share the screen"), True: _("Fill the screen (Esc stops)")}
    fields = Fields(settings)
    fields.number("stopping.certainty", _("Certainty (lower is faster)"), (80, 99.99), "%", 2)
    fields.number("rest_after", _("Rest after"), (1, 20), _("trials with no choice"))
    fields.choice("adapts", _("Keep learning"), learning)
    fields.number("countdown_s", _("Countdown before a run"), (0, 120), "s")
    fields.choice("full_screen", _("With one monitor"), screen)
    fields.text("marker_meanings", _("Markers in files mean"), _("As in T1=left,T2=right"))
    return fields.tab(
        _(
            "On a matrix, real letters are wrong more often than the certainty says, nearly always by one "
            "cell. Statements are confirmed separately."
        )
    )


def language_tab(settings: Settings) -> Tab:
    suggestions = {"if they help": _("If they help"), "always": _("Always"), "never": _("Never")}
    # Where nothing is imported both keys are the same, which leaves nothing to choose.
    dictionaries = {settings.ngram_file: _("The imported n-gram file")}
    dictionaries[""] = _("Built in, for the patient's language")
    models = {settings.neural_file: _("The installed model")}
    models[""] = pgettext("neural model", "None")
    fields = Fields(settings)
    fields.choice(
        "predicts", _("Likely letters"), {True: _("Are chosen sooner"), False: _("No prediction at all")}
    )
    fields.choice("suggestions", _("Suggest words"), suggestions)
    fields.choice("ngram_file", _("Dictionary"), dictionaries)
    fields.choice("neural_file", _("Neural model"), models)
    fields.text("voice", _("Voice"), _("The patient's language, or an eSpeak name such as fr"))
    return fields.tab()
