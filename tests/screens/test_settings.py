"""The settings form: its presets, and the stored values for which it has no field."""

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QComboBox, QDoubleSpinBox, QLabel, QWidget

from screens.forms.settings import SettingsForm
from tests.paradigm_checks import first_trial
from workstation.protocols.registry import PARADIGMS
from workstation.records.settings import Settings

PAPERS = [name for name, spec in PARADIGMS.items() if spec.presets.paper]
# Every setting that has lost its field, with a value other than its default.
VISUAL = {"matrix.groups": "lines", "matrix.word_columns": 1, "matrix.font": "Serif", "calibration_rounds": 7}
VISUAL |= {
    "stopping.rule": "fixed",
    "stopping.rounds": 9,
    "stopping.row_margin": 2,
    "stopping.column_margin": 3,
}
BY_EAR = {"hearing.decision": "paper", "hearing.subclasses": False, "stopping.rounds": 9}
IMAGERY = {"rhythm": "sensorimotor", "tangent": True, "band_hz": (8, 12), "span_s": (1, 3), "threshold": 0.5}
IMAGERY |= {"corrects_bias": False, "early_feedback": False, "copy_trials": 30}
OUT_OF_SIGHT = {
    **dict.fromkeys(("matrix", "checkerboard", "rsvp"), VISUAL),
    **dict.fromkeys(("charstreamer", "yesno", "oddball"), BY_EAR),
    "pass2d": BY_EAR | {"hearing.telling": False, "hearing.unbalanced": True, "hearing.welch_p": 0.01},
    "morse": BY_EAR | {"hearing.features": 4, "hearing.bipolar": True},
    "imagery": {f"imagery.{name}": value for name, value in IMAGERY.items()},
    "scp": {"scp.fixed_tree": True, "scp.corrects_bias": False, "scp.daily_reference": False},
}


def settings_with(paradigm, values):
    settings = Settings(paradigm=paradigm)
    return settings.changed(**settings.changes_for(values))


class Opened:
    def __init__(self, qtbot, settings):
        self.settings = settings
        self.parent = QWidget()
        qtbot.addWidget(self.parent)
        self.form = SettingsForm(self.parent, settings, self._take)
        self.method = self.field(QComboBox, "Method")

    def _take(self, **changes):
        self.settings = self.settings.changed(**changes)

    def field(self, kind, name):
        return next(each for each in self.form.findChildren(kind) if each.accessibleName() == name)

    def says(self):
        return " ".join(each.text() for each in self.form.findChildren(QLabel) if each.isVisibleTo(self.form))

    def choose(self, preset):
        self.method.setCurrentIndex(self.method.findData(preset))
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def save(self):
        assert self.form.try_to_save()
        return self.settings


@pytest.mark.parametrize("paradigm", PAPERS)
def test_the_paper_is_one_choice_that_is_recognized_again_and_can_be_taken_back(qtbot, paradigm):
    spec = PARADIGMS[paradigm]
    first = Opened(qtbot, Settings(paradigm=paradigm))
    assert (first.method.currentText(), first.method.count()) == ("Recommended", 2)
    first.choose("paper")
    paper = first.save()
    assert paper == settings_with(paradigm, spec.presets.paper)
    assert first_trial(spec, paper)[1]
    second = Opened(qtbot, paper)
    assert second.method.currentText().startswith("As in the paper")
    assert ("writes while the patient rests" in second.says()) == (paradigm != "imagery")
    second.choose("recommended")
    assert second.save() == Settings(paradigm=paradigm)


@pytest.mark.parametrize("paradigm", OUT_OF_SIGHT)
def test_stored_values_out_of_sight_are_named_kept_on_save_and_can_be_reset(qtbot, paradigm):
    values, presets = OUT_OF_SIGHT[paradigm], PARADIGMS[paradigm].presets
    for path, value in values.items():
        assert presets.followed_by(settings_with(paradigm, {path: value})) == "own", path
    opened = Opened(qtbot, settings_with(paradigm, values))
    assert opened.method.currentText() == "This patient's own"
    assert all(str(presets.hidden[path]) in opened.says() for path in values)
    opened.field(QDoubleSpinBox, "Rest after").setValue(5)
    kept = opened.save()
    assert kept == settings_with(paradigm, values | {"rest_after": 5})
    opened = Opened(qtbot, kept)
    opened.choose("recommended")
    assert "Not as recommended" not in opened.says()
    assert opened.save() == Settings(paradigm=paradigm, rest_after=5)


def test_a_look_at_the_paper_loses_neither_what_was_typed_nor_what_was_stored(qtbot):
    values = {"matrix.font": "Serif", "matrix.lit_s": 0.0835, "decoder": "stepwise"}
    opened = Opened(qtbot, settings_with("matrix", values))
    opened.field(QDoubleSpinBox, "Rest after").setValue(5)
    opened.choose("paper")
    assert opened.field(QDoubleSpinBox, "Dark for").value() == 175
    opened.choose("own")
    assert opened.save() == settings_with("matrix", values | {"rest_after": 5})


def test_a_look_at_the_paper_keeps_an_own_choice_that_the_paper_shares(qtbot):
    stored = settings_with("matrix", {"predicts": False, "decoder": "bayesian"})
    opened = Opened(qtbot, stored)
    opened.choose("paper")
    opened.choose("recommended")
    assert opened.save() == stored


def test_a_reset_keeps_the_pace_that_was_found_for_the_patient(qtbot):
    opened = Opened(qtbot, settings_with("matrix", {"matrix.font": "Serif", "matrix.dark_s": 0.1}))
    opened.choose("recommended")
    assert opened.save() == settings_with("matrix", {"matrix.dark_s": 0.1})


def test_a_value_that_its_field_cannot_show_is_kept(qtbot):
    stored = settings_with("charstreamer", {"hearing.decoder": "sequential", "hearing.pause_s": 1.234})
    assert Opened(qtbot, stored).save() == stored


def test_a_refused_field_leaves_the_preset_as_it_was(qtbot):
    opened = Opened(qtbot, settings_with("matrix", {"matrix.font": "Serif"}))
    opened.field(QWidget, "Markers in files mean").setText("nonsense")
    opened.choose("paper")
    assert opened.method.currentData() == "own"
    opened.field(QWidget, "Markers in files mean").setText("")
    assert opened.save() == settings_with("matrix", {"matrix.font": "Serif"})


@pytest.mark.parametrize("entered", [{"options.mine": {"trials": 9}}, {"options": {"mine": {"trials": 9}}}])
def test_an_added_paradigms_tab_leaves_the_options_of_the_others(entered):
    settings = Settings(options={"other": {"trials": 3}})
    saved = settings.changed(**settings.changes_for(entered))
    assert saved.options == {"other": {"trials": 3}, "mine": {"trials": 9}}
