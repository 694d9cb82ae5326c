"""The Result page."""

from typing import cast

from PySide6.QtWidgets import QComboBox, QWidget

from models.erp.catalogue import DECODERS
from models.translation import _, decimal, lazy, ngettext
from screens.pages.page import MainAction, Page
from screens.pages.verdict_card import VerdictCard
from screens.paradigm_views import VIEWS, ResultPlots
from screens.plots.erp import ErpPlots
from screens.plots.stimuli import StimulusPlots
from screens.widgets import choices, column, fill, label, named, row
from screens.wizard import Step, Wizard
from workstation.offline.pooling import gathers_more
from workstation.progress.rows import model_title
from workstation.progress.summaries import help_time
from workstation.protocols.registry import find_paradigm
from workstation.protocols.spec_values import ForecastMethod, Improvement
from workstation.records.dates import local_time
from workstation.records.results import p_text
from workstation.records.rows import ModelRecord
from workstation.runs.outlook import more_calibration_s, what_is_open, what_opens_more
from workstation.safety.access import Grade, access_of
from workstation.screening.blocks import MOVEMENT, settings_to_keep
from workstation.screening.findings import OUTCOME_TITLES

_TRY_AGAIN = lazy("Check the electrodes and that the patient is awake and follows the task, then try again.")


class ResultPage(Page):
    """A calibration's verdict, forecast and plots, for each model version."""

    question = lazy("Does it work for this patient?")

    def __init__(self, wizard: Wizard) -> None:
        super().__init__(wizard)
        self._records: dict[str, ModelRecord] = {}
        self._card, self._numbers = VerdictCard(), label(role="quiet")
        self._plots: dict[str, QWidget] = {}
        """By `ParadigmView.plots`, each made when it is first needed."""
        self._stimuli = StimulusPlots()
        self._stimuli.hide()
        self._view = choices(_("Plots"), {False: _("The response"), True: _("The stimuli")})
        self._view.currentIndexChanged.connect(lambda: wizard.attempt(self._show))
        self._version = named(
            _("Model version"), QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        )
        self._version.currentIndexChanged.connect(lambda: wizard.attempt(self._show))
        self._improve = self.action_button("", self._adopt_improvement)
        self._use = self.action_button(_("Use this model"), self._adopt)
        self.setLayout(
            layout := column(
                self._card,
                (self._stimuli, 1),
                row((self._numbers, 1), self._improve, self._use, self._view, self._version),
            )
        )
        layout.addStretch(0)
        self._layout = layout

    @property
    def _shown(self) -> ModelRecord | None:
        return self._records.get(self._version.currentData())

    def enter(self) -> None:
        session = self.session
        wanted, session.training.trained = session.training.trained or session.chart.model, None
        self._view.blockSignals(True)
        self._view.setCurrentIndex(int(bool(wanted and wanted.result.speeds)))
        self._view.blockSignals(False)
        self._load(wanted)

    def refresh(self) -> None:
        if self.session.training.trained:
            self.enter()
        self._use.setVisible(self._shown is not None and self._shown != self.session.chart.model)
        improvement = self._improvement
        self._improve.setVisible(improvement is not None)
        self._improve.setEnabled(not self.session.busy)
        self._improve.setText(str(improvement.title) if improvement else "")

    @property
    def _improvement(self) -> Improvement | None:
        record = self._shown
        return (
            find_paradigm(record.paradigm).improvement(self.session.chart.settings, record)
            if record
            else None
        )

    def _adopt_improvement(self) -> None:
        if (record := self._shown) and (improvement := self._improvement):
            self.session.improve(record, improvement)
            if improvement.recalibrate:
                self.wizard.go(Step.CALIBRATION)
                self.session.notice = str(improvement.recalibrate)

    def _go_to_speller(self) -> None:
        self.session.change_settings(paradigm=self.session.chart.paradigm.leads_to)
        self.wizard.go(Step.CALIBRATION)

    def _go_to_movement(self) -> None:
        chart = self.session.chart
        self.session.change_settings(**dict(settings_to_keep(MOVEMENT, chart.settings, chart.patient)))
        self.wizard.go(Step.CALIBRATION)

    def main_action(self) -> MainAction:
        spec = self.session.chart.paradigm
        if self._shown and spec.measures_only:
            return MainAction(_("Choose a speller"), self._go_to_speller)
        if self._shown and (self.session.chart.grade is not Grade.TRAINING or spec.feedback_training):
            return super().main_action()
        title = _("Calibrate")
        if self._shown:
            title = _("Calibrate more") if gathers_more(self._shown) else _("Calibrate again")
        again = MainAction(title, lambda: self.wizard.go(Step.CALIBRATION), bool(self._shown))
        action = again
        if self._shown and self._needs_screening(self._shown):
            action = MainAction(
                _("Try the other signals"), lambda: self.wizard.go(Step.SCREENING), True, again
            )
        if self._shown and self._shown.result.eye_driven:
            return MainAction(_("Try a small movement"), self._go_to_movement, True, action)
        return action

    def _needs_screening(self, record: ModelRecord) -> bool:
        """More of the same calibration is unlikely to help, and the other signals have not all been tried."""
        chart = self.session.chart
        access = access_of(record, chart.models, chart.runs)
        return chart.screening != "finished" and more_calibration_s(record, access, chart.runs) is None

    def _load(self, wanted: ModelRecord | None) -> None:
        session = self.session
        self._records = {
            record.id: record
            for record in reversed(session.chart.models)
            if record.paradigm == session.chart.settings.paradigm
        }
        free_use = {run.id for run in session.chart.runs if run.kind == "free"}
        titles = {
            record.id: model_title(record, free_use)
            + f", {local_time(record.created)}"
            + (_(", in use") if record == session.chart.model else "")
            for record in self._records.values()
        }
        fill(self._version, titles, wanted and wanted.id)
        self._show()

    def _adopt(self) -> None:
        if record := self._shown:
            self.session.chart.use_model(record)
            self._load(record)

    def _facts(self, record: ModelRecord) -> dict[str, str]:
        chart, result = self.session.chart, record.result
        if chart.paradigm.measures_only:
            next_step = (
                _("Choose a speller, and calibrate it.") if result.verdict == "control" else str(_TRY_AGAIN)
            )
            return {
                _("What is open"): _("Nothing yet: this only measures a response."),
                _("What next"): next_step,
            }
        access = access_of(record, chart.models, chart.runs)
        more, speed = what_opens_more(record, access, chart.runs), ""
        if result.eye_driven:
            more = _(
                "The eyes follow the cue, so a glance may work as a small movement. To test the brain, ask "
                "the patient to keep the eyes still, and try again."
            )
        elif access.grade is not Grade.TRAINING:
            speed = f"{self._speed(record)} {help_time(record)}".strip()
        elif training := chart.paradigm.feedback_training:
            more = str(training.advice)
        elif more_calibration_s(record, access, chart.runs) is None:
            more = f"{_TRY_AGAIN} {more}".strip()
        tests = [
            run for run in chart.runs if run.paradigm == record.paradigm and run.kind in ("copy", "check")
        ]
        if (
            (last := next(reversed(tests), None))
            and last.started > record.created
            and 2 * last.correct < last.known
        ):
            since = _("Since then a test has gone badly: {right} of {count} right.")
            more = f"{since.format(right=last.correct, count=last.known)} {more or _TRY_AGAIN}"
        confirm = (
            _("Confirm it with a few cues to follow. Then the patient can talk.")
            if find_paradigm(record.paradigm).copy_block
            else _("Confirm it with a word to copy. Then the patient can talk.")
        )
        return {
            _("How fast"): speed,
            _("What is open"): what_is_open(record, access)
            or _("The speller, the boards, yes and no, and Help."),
            _("What next"): more or confirm,
        }

    def _speed(self, record: ModelRecord) -> str:
        chart, forecast = self.session.chart, record.forecast
        # The scores of a search among paces hold for none of them.
        if forecast is None or forecast.with_words is None or record.result.speeds:
            return ""
        words = {"always": True, "never": False}.get(chart.settings.suggestions, forecast.words_help)
        rate = forecast.with_words if words or forecast.without_words is None else forecast.without_words
        speed = _("Forecast: about {rate} characters a minute.").format(
            rate=decimal(rate, f".{int(rate < 3)}f")
        )
        if forecast.soa_s:
            speed = _(
                "Forecast: about {rate} characters a minute, with a flash every {soa_ms:.0f} ms."
            ).format(rate=decimal(rate, f".{int(rate < 3)}f"), soa_ms=1000 * forecast.soa_s)
        if not forecast.bedside:
            speed += " " + _("That does not count the time to speak a message; train again to include it.")
        if chart.paradigm.forecast is not ForecastMethod.FLASHES:
            return speed
        return f"{speed} " + (
            _("That is with suggested words.") if words else _("That is without suggested words.")
        )

    def _show(self) -> None:
        record = self._shown
        for plots in (*self._plots.values(), self._stimuli):
            plots.hide()
        self._view.setVisible(bool(record and (record.result.by_stimulus or record.result.speeds)))
        for widget in (self._numbers, self._version):
            widget.setVisible(record is not None)
        if record is None:
            self._card.show_verdict("", "", _("There is no calibration yet."), {})
            return
        result = record.result
        sentence = result.sentence
        if (in_use := self.session.chart.model) and in_use != record:
            sentence += " " + _("Model {version} is the one in use.").format(version=in_use.version)
        spec = self.session.chart.paradigm
        clear = "movement" if spec.scans else "response" if spec.measures_only else "control"
        artefact = "eyes" if result.eye_driven else "too noisy" if result.leaks else ""
        word = OUTCOME_TITLES[clear if result.verdict == "control" else artefact or result.verdict]
        self._card.show_verdict(result.verdict, str(word), sentence, self._facts(record))
        eyes = (
            _("Eye movements could not be ruled out: no electrode lies near the eyes.")
            if result.eye_auc is None
            else _("Near the eyes alone: AUC {eye_auc:.2f}.").format(eye_auc=result.eye_auc)
        )
        if spec.scans:
            eyes = ""
        amount = (
            ngettext(
                "{stimuli} stimuli in {trials} trial", "{stimuli} stimuli in {trials} trials", result.trials
            ).format(stimuli=result.stimuli, trials=result.trials)
            if result.stimuli > result.trials
            else ngettext("{trials} trial", "{trials} trials", result.trials).format(trials=result.trials)
        )
        self._numbers.setText(
            ((_("Simulated.") + " ") if record.simulated else "")
            + _(
                "AUC {auc:.2f} (0.5 is guessing, 1 is perfect) on trials that the model had not seen, "
                "{p_text}, from {amount} ({rejected} rejected). "
                "{eyes} {method}. {warnings}"
            ).format(
                auc=result.auc,
                p_text=p_text(result.p_value),
                amount=amount,
                rejected=result.rejected,
                eyes=eyes,
                method=result.method or DECODERS[record.decoder].title,
                warnings=" ".join(result.warnings),
            )
        )
        if self._view.currentData() and not self._view.isHidden():
            self._stimuli.draw(result)
            self._stimuli.show()
            return
        view = VIEWS[self.session.chart.paradigm.view]
        if not view.plots:
            return
        if view.plots not in self._plots:
            self._plots[view.plots] = view.new_plots()
            self._layout.insertWidget(1, self._plots[view.plots], 1)
        cast(ResultPlots, self._plots[view.plots]).draw(self.session.store.load_model(record))
        if isinstance(plots := self._plots[view.plots], ErpPlots):
            plots.show_spelling(not self.session.chart.paradigm.measures_only)
        plots.show()
