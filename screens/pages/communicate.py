"""The patient writes, picks phrases, answers questions and calls for help."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QListWidget, QPlainTextEdit

from devices.books import BOOK_SUFFIXES
from models.translation import _, lazy
from paradigms.applications.registry import APPLICATIONS, application_name_of
from paradigms.interfaces import STATEMENTS, Phase
from paradigms.interfaces import Page as Sheet
from paradigms.symbols import BOARD, MENU, QUESTIONS, REST
from paradigms.wording import wording
from screens.file_dialogs import file_kind, pick_files
from screens.forms.asking import AskingControls
from screens.forms.boards import BoardsForm
from screens.forms.connections import ConnectionsForm
from screens.forms.form import Form
from screens.forms.night import NightBox
from screens.forms.switch import SwitchForm
from screens.forms.voice import VoiceForm
from screens.forms.words import WordsForm
from screens.pages.page import MainAction
from screens.pages.running import RunningPage
from screens.widgets import (
    FittedLabel,
    Scrolling,
    Tabs,
    choices,
    column,
    fill,
    label,
    named,
    padded,
    row,
    set_or_hide,
)
from screens.wizard import Step, Wizard
from workstation.live.messages.to_window import RunEnded, RunView
from workstation.live.sound.sound_setup import sound_warnings
from workstation.progress.summaries import check_outcome, message_line
from workstation.protocols.registry import find_paradigm, scanning_paradigm
from workstation.records.dates import local_time
from workstation.records.run_plan import Intent
from workstation.records.settings import Settings
from workstation.runs.outlook import outlook
from workstation.safety.access import Grade
from workstation.safety.rules import cautions, hazard_sentence
from workstation.simulation.typist import pain_report
from workstation.store.patient_files.own_boards import boards_of

_INTENTS = {
    "speak": lazy("Write and speak"),
    "phrase": lazy("Pick a phrase"),
    "choose": lazy("Report pain"),
    "help": lazy("Call for help"),
    "play": lazy("Play Connect 4"),
    "rest": lazy("Take a rest"),
    "sleep": lazy("Fall asleep"),
}
_SHOWN_MESSAGES = 200
_SIDE_WIDTH = 380


class CommunicatePage(RunningPage):
    """Runs free use and the yes/no check, and shows what was said."""

    question = lazy("What does the patient want to say?")
    kinds = ("free", "check")

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._listed: object = None
        self._patient_id = ""
        self._has_set_up = False
        self._for_switch: tuple[Settings, Settings] | None = None
        self._warning, self._check_result = label(role="problem"), label(role="quiet")
        self._reply = FittedLabel(26, "heading")
        self._opened = label(role="notice")
        self._reply.setFixedHeight(52)
        self._message = named(_("Message"), QPlainTextEdit(readOnly=True, placeholderText=_("No draft")))
        self._message.setProperty("role", "message")
        self._message.setMaximumHeight(120)
        self._history = named(_("History"), QListWidget())
        self._history.setWordWrap(True)
        self._history.setStyleSheet("QListWidget::item { padding: 7px 0; }")
        self._clear = self.action_button(_("Clear text"), self.session.chart.clear_draft)
        self._asking = AskingControls(self.session.conversation, wizard.attempt)
        self._check = self.action_button(
            _("Check with known answers"), lambda: self.session.runs.start("check")
        )
        self._words = self.action_button(_("Phrases and names"), self._edit_words)
        forms = {
            _("Boards"): BoardsForm,
            _("Voice"): VoiceForm,
            _("Switch"): SwitchForm,
            _("Contacts and room"): ConnectionsForm,
        }
        self._set_ups = [
            self.action_button(title, partial(self._set_up, form)) for title, form in forms.items()
        ]
        self._set_ups += [self._words, self.action_button(_("Choose a book"), self._pick_book)]
        self._scan = self.action_button(_("Start with the switch"), self._start_scanning)
        # A question has a tab of its own.
        titles = {
            application_name_of(name): spec.title
            for name, spec in APPLICATIONS.items()
            if application_name_of(name) != QUESTIONS
        }
        titles |= {MENU: _("Menu"), REST: _("Rest"), BOARD: _("Small board")}
        self._application_names = {
            application_name: self.action_button(
                title, partial(self.session.conversation.open, application_name)
            )
            for application_name, title in titles.items()
        }
        application_names = QGridLayout()
        for place, application_name in enumerate(self._application_names.values()):
            application_names.addWidget(application_name, *divmod(place, 2))
        self._intent_kind = choices(_("The simulated patient's wish"), _INTENTS)
        self._intent_kind.currentIndexChanged.connect(self.refresh)
        self._intent_text = named(_("Text to write"), QLineEdit(maxLength=200))
        self._intent_phrase = named(_("Phrase to pick"), QComboBox())
        self._tell = self.action_button(_("Now"), lambda: self.session.runs.tell_intent(self._intent()))
        self._simulation = padded(
            column(
                label(_("The simulated patient wants to"), "heading"),
                row((self._intent_kind, 1), self._tell),
                self._intent_text,
                self._intent_phrase,
            )
        )
        tabs = Tabs()
        tabs.setFixedWidth(_SIDE_WIDTH)
        tabs.add(
            padded(
                column(
                    self._message,
                    row((label(_("Said so far"), "heading"), 1), self._clear),
                    (self._history, 1),
                )
            ),
            _("Messages"),
        )
        questions = column(self._reply, self._asking, self._check, self._check_result, None, gap=6)
        tabs.add(Scrolling(padded(questions)), _("Questions"))
        self._night = NightBox(self.session, wizard.attempt)
        alarm = self.action_button(_("Test the alarm"), self.session.test_alarm)
        tabs.add(
            Scrolling(
                padded(
                    column(
                        self._night,
                        label(_("Show the patient"), "heading"),
                        application_names,
                        alarm,
                        None,
                        gap=6,
                    )
                )
            ),
            _("More"),
        )
        tabs.add(padded(column(*self._set_ups, None)), _("Set up"))
        self._simulation.setFixedWidth(_SIDE_WIDTH)
        # What comes and goes stands over the mirror, where it moves no button.
        news = column(self.answer, self._opened, self._warning, (self.stage, 1))
        self.setLayout(row((news, 1), column((tabs, 1), self._scan, self._simulation)))

    def enter(self) -> None:
        super().enter()
        patient = self.session.chart.patient
        words = wording(patient.language)
        self._has_set_up = self.session.store.prescription(patient.id) is not None
        self._offer_phrases()
        if self._patient_id != patient.id:
            self._patient_id = patient.id
            self._intent_text.setText(words.care[0])
        self._show_check()
        self.session.engine.check_sound()

    def on_event(self, news: object) -> None:
        if isinstance(news, RunEnded):
            self._show_check()

    @property
    def shown_settings(self) -> Settings:
        """The settings to preview.

        Before it starts, a patient with only a switch is shown the scan that they will get.
        """
        settings = self.session.chart.settings
        if self.running or not self._switch_leads:
            return super().shown_settings
        if not self._for_switch or self._for_switch[0] is not settings:
            self._for_switch = settings, settings.changed(paradigm=scanning_paradigm(settings))
        return self._for_switch[1]

    def resting_sheet(self) -> Sheet:
        return Sheet(self.session.chart.message)

    def refresh(self) -> None:
        super().refresh()
        session = self.session
        talking = self.session.runs.running == "free"
        if self._message.toPlainText() != session.chart.message:
            self._message.setPlainText(session.chart.message)
        if self._listed is not session.chart.messages:
            self._listed = session.chart.messages
            self._history.clear()
            self._history.addItems(
                [
                    f"{message_line(m)}\n{local_time(m.time)}"
                    for m in session.chart.messages[::-1][:_SHOWN_MESSAGES]
                ]
            )
        self._clear.setEnabled(bool(session.chart.message) and not talking)
        chart = session.chart
        self._tell.setEnabled(talking)
        self._night.refresh()
        shown = self.shown_settings
        spec = find_paradigm(shown.paradigm)
        by_key = talking and not spec.needs_eeg
        writes = by_key or chart.grade is Grade.SPELLER
        self._asking.show_state(talking, writes)
        for application_name, control in self._application_names.items():
            control.setEnabled(talking and (writes or application_name in (REST, BOARD)))
        talks = not by_key and chart.grade is not Grade.TRAINING and not chart.paradigm.measures_only
        opened = (
            outlook(chart.model, chart.access, chart.runs) if talks and chart.model and chart.access else ""
        )
        self._application_names[BOARD].setVisible(bool(opened))
        set_or_hide(self._opened, opened)
        self._check.setEnabled(not session.busy and not session.runs.obstacle("check"))
        for control in (*self._set_ups, self._scan):
            control.setEnabled(not session.busy)
        self._scan.setVisible(bool(chart.settings.switch.key) and not self._switch_leads)
        self._simulation.setVisible(self._head_connected())
        self._intent_text.setVisible(self._intent_kind.currentData() == "speak")
        self._intent_phrase.setVisible(self._intent_kind.currentData() == "phrase")
        worn = talking and spec.goes_by_ear(shown) and not chart.patient.simulated
        warnings = [] if by_key else cautions(chart.settings, chart.model, chart.models)
        view = session.engine.view if talking else None
        hazards = [
            *sound_warnings(session.engine.sound, worn),
            *session.alarm_warnings(),
            *(view.warnings if view else ()),
        ]
        if (hazard := spec.flash_hazard(shown)) and hazard.beyond:
            hazards.append(hazard_sentence(chart.settings))
        set_or_hide(self._warning, " ".join(warnings + hazards))
        self._reply.setText(self._last_answer(view))
        if view and not view.fault and session.doubt:
            self.answer.setText(f"✖  {session.doubt}")
        elif by_key:
            self.answer.setText(_("The patient is scanning with the switch. No EEG is used."))
        elif self._switch_leads and not talking:
            self.answer.setText(_("Put the switch where the patient can press it. No amplifier is needed."))
        elif view and view.scene.page.phase is Phase.RESTING:
            self.answer.setText(
                _("The patient is resting. If they are trying to write, check the electrodes.")
            )
        else:
            promise = (
                _("Ask back before you act on what is written.")
                if warnings
                else _("Nothing is written or spoken unless the response is clear.")
            )
            if spec.scans and not warnings:
                promise = _(
                    "The movement picks what is offered. Nothing is spoken until it has followed the cues."
                )
            self.answer.setText(session.runs.obstacle("free") or promise)

    def main_action(self) -> MainAction:
        start = partial(
            self.session.runs.start, "free", intent=self._intent() if self._head_connected() else None
        )
        session = self.session
        chart = self.session.chart
        if self._switch_leads:
            begin = MainAction(
                _("Start with the switch"), None if session.busy else self._start_scanning, True
            )
        elif chart.model is None and not session.busy:
            return MainAction(_("Calibrate"), partial(self.wizard.go, Step.CALIBRATION), True)
        else:
            begin = MainAction(_("Start communicating"), self.starter("free", start), True)
        # Whoever scans needs no more training, so their first words lead on to daily use.
        has_spoken = any(message.kind in STATEMENTS for message in chart.messages)
        if has_spoken and not self._has_set_up and (self._switch_leads or chart.paradigm.scans):
            if session.busy:
                return MainAction(_("Stop, and set up daily use"), self._go_to_daily_set_up, True)
            return MainAction(_("Set up daily use"), self._go_to_daily_set_up, True, begin)
        return begin

    @property
    def _switch_leads(self) -> bool:
        """Whether the patient has a switch, and nothing else can start."""
        chart = self.session.chart
        return bool(chart.settings.switch.key) and not (chart.model and self.session.engine.amplifier)

    def _go_to_daily_set_up(self) -> None:
        self.session.stop()
        self.wizard.go(Step.PRESCRIPTION)

    def _start_scanning(self) -> None:
        self.session.runs.start_scanning(self._intent() if self._head_connected() else None)

    def _pick_book(self) -> None:
        def picked(paths: list[Path]) -> None:
            self.wizard.attempt(partial(self.session.import_book, paths[0]))

        pick_files(self, _("Choose a book"), file_kind(_("Books"), BOOK_SUFFIXES), picked, False)

    def _last_answer(self, view: RunView | None) -> str:
        if view and view.scene.page.awaits_answer:
            page = view.scene.page
            return _("Waiting for the answer. {prompt}").format(prompt=page.prompt or page.question)
        said = self.session.conversation.latest_words
        return message_line(said) if view and said else ""

    def _head_connected(self) -> bool:
        info = self.session.engine.amplifier
        return info is not None and info.kind == "simulated"

    def _intent(self) -> Intent:
        if (kind := self._intent_kind.currentData()) == "choose":
            return Intent(kind, pain_report(self.session.chart.patient.language))
        return Intent(
            kind, self._intent_phrase.currentText() if kind == "phrase" else self._intent_text.text()
        )

    def _set_up(self, form: Callable[..., Form]) -> None:
        form(self, self.session).accepted.connect(self._offer_phrases)

    def _offer_phrases(self) -> None:
        """Lists what the simulated patient can pick."""
        chart = self.session.chart
        phrases = boards_of(self.session.store, chart.patient, chart.settings).phrases
        fill(self._intent_phrase, {each: each for each in phrases}, self._intent_phrase.currentData())

    def _edit_words(self) -> None:
        WordsForm(
            self,
            self.session.chart.settings,
            wording(self.session.chart.patient.language),
            self.save_settings,
        ).accepted.connect(self._offer_phrases)

    def _show_check(self) -> None:
        session = self.session
        checks = [
            run
            for run in session.chart.runs
            if (run.kind, run.paradigm) == ("check", session.chart.settings.paradigm)
            and session.chart.session
            and run.session_id == session.chart.session.id
        ]
        self._check_result.setText(
            check_outcome(session.store.selections(checks[-1].id), checks[-1].status == "finished")
            if checks
            else _(
                "Yes and no have not been checked in this session. Check before you ask anything important."
            )
        )
