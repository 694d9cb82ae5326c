"""The set-up for daily use."""

from collections.abc import Callable
from itertools import zip_longest

from PySide6.QtWidgets import QLineEdit

from devices.amplifiers.amplifier import AmplifierChoice
from models.translation import _, lazy, ngettext, pgettext
from paradigms.applications.registry import APPLICATIONS, COMES_WITH
from screens.forms.confirm import ConfirmForm
from screens.forms.idle_test import IdleTestForm
from screens.forms.pin import NewPinForm
from screens.forms.sheets import TalkSheetForm, save_caregiver_sheet
from screens.pages.page import MainAction, Page
from screens.widgets import (
    Scrolling,
    captioned,
    card,
    choices,
    column,
    fill,
    label,
    named,
    number,
    padded,
    row,
    set_or_hide,
    tick,
)
from screens.wizard import Wizard
from workstation.protocols.registry import PARADIGMS, find_paradigm, scanning_paradigm
from workstation.records.prescription import LONGEST_PLACE, Prescription
from workstation.records.rows import ModelRecord
from workstation.runs.outlook import outlook
from workstation.runs.slow_call import slow_call_warning, working_models
from workstation.safety.access import Grade, access_of
from workstation.sessions.prescribing import end_daily_use, misfits, prescribe
from workstation.sessions.ways import movement_in_use
from workstation.store.daily_place import PlaceTakenError, daily_patient, take_place
from workstation.store.pin import has_pin
from workstation.system.shortcut import create_shortcut, start_at_login, starts_at_login

_NO_AMPLIFIER = AmplifierChoice("switch", "")


class PrescriptionPage(Page):
    """Edits the daily set-up."""

    question = lazy("What happens when the caregiver presses Start?")

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._saved: Prescription | None = None
        self._in_use: str | None = None
        self._has_place = False
        self._movement: ModelRecord | None = None
        self._answer, self._equipment, self._for_movement = label(role="answer"), label(), label()
        self._ways = [choices(name, {}) for name in (_("Paradigm"), _("Fallback"), _("Second fallback"))]
        self._model = choices(_("Model"), {})
        for box in self._ways:
            box.currentIndexChanged.connect(self._list_models)
        self._opened, self._warnings = label(role="notice"), label(role="problem")
        self._model.currentIndexChanged.connect(self._show_opened)
        self._adapts = choices(
            _("The morning's check"),
            {True: _("Also adapts the model"), False: _("Leaves the model as it is")},
        )
        self._applications = {
            name: tick(spec.title) for name, spec in APPLICATIONS.items() if name not in COMES_WITH
        }
        self._kohm = number(_("Electrodes need attention above"), 10, (1, 1000), "kΩ", 1)
        self._minutes = number(_("Remind of a break after"), 120, (5, 1440), _("minutes"))
        self._clinic = named(
            _("Whom to call"), QLineEdit(maxLength=300, placeholderText=_("The clinic's telephone number"))
        )
        self._ground, self._reference = _place_field(_("Ground")), _place_field(_("Reference"))
        changes = [box.activated for box in (*self._ways, self._model, self._adapts)]
        changes += [box.clicked for box in self._applications.values()]
        for change in (
            *changes,
            self._kohm.valueChanged,
            self._minutes.valueChanged,
            self._clinic.textEdited,
            self._ground.textEdited,
            self._reference.textEdited,
        ):
            change.connect(self._edited)
        self._uses = [
            self.action_button(_("Create a desktop shortcut"), self._shortcut),
            self.action_button(_("End daily use"), self._remove),
            self.action_button(_("Set a PIN"), lambda: NewPinForm(self, self.session.store)),
        ]
        self._sheet = self.action_button(_("Caregiver's sheet"), self._save_sheet)
        # It needs no set-up: a patient for whom nothing works yet needs it most.
        talk_sheet = self.action_button(_("How to talk with me"), self._save_talk_sheet)
        self._at_login = tick(_("Start at log-in"))
        self._at_login.clicked.connect(lambda wanted: self.wizard.attempt(lambda: self._set_login(wanted)))
        why = label(_("So that the patient can call for help again after the computer restarts."), "quiet")
        self._idle_test = self.action_button(_("Test at rest"), self._test_idle)
        how = card(
            label(_("How"), "heading"),
            self._equipment,
            self._for_movement,
            captioned(*self._ways, self._model, self._adapts),
            row(captioned(self._ground), captioned(self._reference)),
            label(_("Would this set-up speak for the patient while they only rest?"), "quiet"),
            row(self._idle_test, None),
            None,
            row(self._sheet, talk_sheet, None),
        )
        ticks = list(self._applications.values())
        half = (len(self._applications) + 1) // 2
        what = card(
            label(_("What the patient can open"), "heading"),
            self._opened,
            row(column(*ticks[:half], gap=8), column(*ticks[half:], None, gap=8)),
            label(_("Rest and the call for help are always there."), "quiet"),
            label(_("Limits"), "heading"),
            captioned(self._kohm, self._minutes, self._clinic),
            None,
        )
        cards = Scrolling(padded(row((how, 1), (what, 1)), 0))
        self.setLayout(
            column(
                self._answer,
                self._warnings,
                (cards, 1),
                row(*self._uses, None),
                row(self._at_login, (why, 1)),
            )
        )

    def enter(self) -> None:
        session = self.session
        self._saved = saved = session.store.prescription(session.chart.patient.id)
        self._movement = movement_in_use(session.store, session.chart.patient.id)
        daily = daily_patient(session.store)
        self._has_place = daily is not None and session.chart.is_for(daily[0])
        self._at_login.setChecked(starts_at_login(session.store.folder))
        usable = {model.paradigm: PARADIGMS[model.paradigm].label for model in self._working()}
        settings = session.chart.settings
        switch = [scanning_paradigm(settings)] if settings.switch.key else []
        ways = usable | {name: find_paradigm(name).label for name in switch}
        # The switch has another name once it scans by ear.
        chosen = [
            name if find_paradigm(name).needs_eeg else scanning_paradigm(settings)
            for name in (saved.ways if saved else [settings.paradigm])
        ]
        for box, name in zip_longest(self._ways, chosen):
            fill(box, ways if box is self._ways[0] else {"": pgettext("way of talking", "None")} | ways, name)
        self._list_models()
        usual = Prescription.model_fields
        own = (
            dict(saved)
            if saved
            else {name: field.get_default(call_default_factory=True) for name, field in usual.items()}
        )
        self._adapts.setCurrentIndex(int(not own["adapts"]))
        for name, box in self._applications.items():
            box.setChecked(name in own["applications"])
        self._kohm.setValue(saved.usable_kohm if saved else session.chart.settings.limits.usable_kohm)
        self._minutes.setValue(own["longest_minutes"])
        self._clinic.setText(own["clinic"])
        self._ground.setText(own["ground"])
        self._reference.setText(own["reference"])

    def refresh(self) -> None:
        for control in (*self._uses, self._sheet):
            control.setEnabled(self._saved is not None and not self.session.busy)
        # It can always be switched off.
        self._at_login.setEnabled(self._saved is not None or self._at_login.isChecked())
        self._idle_test.setEnabled(self._model.count() > 0 and not self.session.busy)
        found = self._amplifier()
        self._equipment.setText(
            ngettext(
                "{amplifier}, with {count} electrode: {names}",
                "{amplifier}, with {count} electrodes: {names}",
                len(found[2]),
            ).format(amplifier=found[1], count=len(found[2]), names=" ".join(found[2]))
            if found and found[2]
            else ""
        )
        if not self._ways[0].count():
            answer = _("Daily use needs a signal that has been shown to work. Calibrate first.")
        elif not found:
            answer = _("Connect the amplifier that the patient will use, on the Amplifier page.")
        elif self._saved and not self._has_place:
            answer = _("The set-up is saved, but daily use on this computer does not open for this patient.")
        else:
            answer = _("Daily use is set up.") if self._saved else _("There is no daily set-up yet.")
        self._answer.setText(answer)

    def main_action(self) -> MainAction:
        if self._is_saved:
            return MainAction(_("Open daily use"), None if self.session.busy else self._open)
        return MainAction(
            _("Save the set-up"), self._save if self._ways[0].count() and self._amplifier() else None
        )

    @property
    def _is_saved(self) -> bool:
        """Whether the page shows just what is stored."""
        saved = self._saved
        entered = self._entered()
        same_model = self._model.currentData() == self._in_use
        return saved is not None and same_model and dict(saved) == entered

    def _edited(self) -> None:
        """Refreshes the window, since the green button changes between saving and opening."""
        if self.isVisible():
            self.wizard.attempt(None)

    def _entered(self) -> dict[str, object]:
        found = self._amplifier()
        names = self._chosen_ways()
        equipment = {"amplifier": found[0], "amplifier_name": found[1], "cap": found[2]} if found else {}
        return equipment | {
            "ground": self._ground.text().strip(),
            "reference": self._reference.text().strip(),
            **dict(zip_longest(("paradigm", "fallback", "second_fallback"), names, fillvalue="")),
            "applications": tuple(self._ticked()),
            "adapts": self._adapts.currentData(),
            "usable_kohm": self._kohm.value(),
            "longest_minutes": self._minutes.value(),
            "clinic": self._clinic.text().strip(),
        }

    def _chosen_ways(self) -> list[str]:
        return [name for box in self._ways if (name := box.currentData())]

    @property
    def _trained_way(self) -> str:
        """The first way that has a model, or nothing if there is only a switch."""
        return next((name for name in self._chosen_ways() if find_paradigm(name).needs_eeg), "")

    def _working(self) -> list[ModelRecord]:
        chart = self.session.chart
        # What has opened a paradigm holds for all of its models that show a response.
        responsive = [
            m
            for m in chart.models
            if m.result.verdict != "none" and not (PARADIGMS[m.paradigm].measures_only or m.result.is_search)
        ]
        latest = {m.paradigm: m for m in responsive}
        opened = {
            name
            for name, m in latest.items()
            if access_of(m, chart.models, chart.runs).grade is not Grade.TRAINING
        }
        return [m for m in responsive if m.paradigm in opened]

    def _amplifier(self) -> tuple[AmplifierChoice, str, tuple[str, ...]] | None:
        """Returns the choice, name and cap of the connected amplifier, or else of the prescribed one."""
        if not self._trained_way:
            return _NO_AMPLIFIER, "", ()
        choice = self.session.engine.choice
        info = self.session.engine.amplifier
        saved = self._saved
        if choice and info and choice.kind != "replay" and not choice.markers:
            return (
                choice,
                info.name,
                tuple(name for name in info.montage.eeg if name not in self.session.chart.settings.left_out),
            )
        return (
            (saved.amplifier, saved.amplifier_name, saved.cap)
            if saved and saved.amplifier != _NO_AMPLIFIER
            else None
        )

    def _list_models(self) -> None:
        paradigm, session = self._trained_way, self.session
        own = {
            m.id: _("Model {version}, AUC {auc:.2f}").format(version=m.version, auc=m.result.auc)
            for m in reversed(self._working())
            if m.paradigm == paradigm
        }
        in_use = session.store.model_in_use(session.chart.patient.id, paradigm) if paradigm else None
        self._in_use = in_use.id if in_use else None
        fill(self._model, own, self._in_use)
        for control in (self._model, self._adapts, self._kohm, self._ground, self._reference):
            control.setEnabled(bool(paradigm))
        self._show_opened()
        self.refresh()

    def _show_opened(self) -> None:
        chart = self.session.chart
        model = self._chosen_model() if self._model.currentData() else None
        text = outlook(model, access_of(model, chart.models, chart.runs), chart.runs) if model else ""
        set_or_hide(self._opened, text)
        needs = ""
        if self._movement and (
            chart.settings.switch.by_movement or self._movement.paradigm in self._chosen_ways()
        ):
            names = ", ".join(self._movement.channels)
            needs = _("For the movement, the caregiver puts on {names}.").format(names=names)
        set_or_hide(self._for_movement, needs)
        self._show_warnings(model)

    def _show_warnings(self, chosen: ModelRecord | None) -> None:
        """Shows the warnings about each chosen way.

        A fallback counts too, since the patient may be left with it.
        """
        chart = self.session.chart
        working = working_models(self.session.store, chart.patient.id)
        models = {model.paradigm: model for model in (*working, chosen) if model}
        warnings = []
        for name in dict.fromkeys(self._chosen_ways()):
            settings = chart.settings.changed(paradigm=name)
            model = models.get(name)
            warnings += [slow_call_warning(settings, model, working), *misfits(settings, model)]
        set_or_hide(self._warnings, "\n".join(filter(None, warnings)))

    def _chosen_model(self) -> ModelRecord:
        return next(model for model in self.session.chart.models if model.id == self._model.currentData())

    def _ticked(self) -> list[str]:
        return [name for name, box in self._applications.items() if box.isChecked()]

    def _save_sheet(self) -> None:
        save_caregiver_sheet(self, self.session, self.session.chart.patient, self.wizard.attempt)

    def _save_talk_sheet(self) -> None:
        TalkSheetForm(self, self.session, self.session.chart.patient, self.wizard.attempt)

    def _test_idle(self) -> None:
        IdleTestForm(self, self.session, self._chosen_model(), self._ticked())

    def _save(self) -> None:
        prescription = Prescription.checked(**self._entered())
        store = self.session.store
        patient = self.session.chart.patient
        prescribe(store, patient, prescription, self._chosen_model() if self._trained_way else None)
        self.session.chart.reload()
        self.enter()
        self._take_place(self._say_saved)

    def _take_place(self, then: Callable[[], None], replacing: str = "") -> None:
        """Makes this patient the computer's daily patient, and asks first if another one is."""
        try:
            take_place(self.session.store, self.session.chart.patient, replacing)
        except PlaceTakenError as question:
            holder_id = question.holder.id
            ConfirmForm(
                self,
                str(question),
                _("Change the daily patient"),
                lambda: self.wizard.attempt(lambda: self._take_place(then, holder_id)),
            )
            return
        self._has_place = True
        then()

    def _say_saved(self) -> None:
        self.session.notice = _("Saved. Daily use on this computer now opens for this patient.")
        if not has_pin(self.session.store):
            self.session.notice += " " + _("Set a PIN, or anyone at the bedside can open every record.")

    def _open(self) -> None:
        self._take_place(lambda: self.wizard.switch(daily=True))

    def _set_login(self, wanted: bool) -> None:
        folder = self.session.store.folder
        try:
            start_at_login(folder, wanted)
        finally:
            self._at_login.setChecked(starts_at_login(folder))

    def _shortcut(self) -> None:
        self.session.notice = _("The shortcut is in {parent}.").format(
            parent=create_shortcut(self.session.store.folder).parent
        )

    def _remove(self) -> None:
        at_stake = _("{name} will not be able to write or to call for help.")
        ConfirmForm(
            self,
            at_stake.format(name=self.session.chart.patient.name),
            _("End daily use"),
            lambda: self.wizard.attempt(self._end_daily_use),
        )

    def _end_daily_use(self) -> None:
        end_daily_use(self.session.store, self.session.chart.patient)
        self.enter()


def _place_field(name: str) -> QLineEdit:
    field = named(name, QLineEdit(maxLength=LONGEST_PLACE, placeholderText=_("Where? Such as A1")))
    field.setToolTip(_("For the caregiver's picture of the cap: an electrode's name, or a few words."))
    return field
