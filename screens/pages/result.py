"""The Result page."""

from typing import cast

from PySide6.QtWidgets import QComboBox, QWidget

from models.erp.catalogue import DECODERS
from models.translation import _, decimal, lazy, ngettext
from screens.pages.page import MainAction, Page
from screens.pages.verdict_card import StepsCard, VerdictCard
from screens.paradigm_views import VIEWS, ResultPlots
from screens.plots.comparison import ComparisonPlot
from screens.plots.stimuli import StimulusPlots
from screens.widgets import choices, column, fill, label, named, row, set_or_hide
from screens.wizard import Step, Wizard
from workstation.offline.pooling import gathers_more
from workstation.progress.rows import model_title
from workstation.progress.summaries import help_time
from workstation.protocols.flash_search import KEEPS_FLASHES, conclusion
from workstation.protocols.registry import find_paradigm
from workstation.protocols.spec_values import ForecastMethod, Improvement
from workstation.records.dates import local_time
from workstation.records.results import p_text
from workstation.records.rows import ModelRecord
from workstation.runs.outlook import more_calibration_s, what_is_open, what_opens_more
from workstation.runs.remedies import remedies
from workstation.runs.slow_call import slow_call_warning, working_models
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
        self._card = VerdictCard()
        self._numbers = label(role="quiet")
        self._plots: dict[str, QWidget] = {}
        """By `ParadigmView.plots`, each made when it is first needed."""
        self._stimuli = StimulusPlots()
        self._comparison = ComparisonPlot()
        self._remedies = StepsCard(_("What to try, in this order"))
        self._slow_call = label(role="problem")
        self._view = choices(_("Plots"), {})
        self._view.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._viewed: str | None = None
        """The model version for which the view was chosen."""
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
                self._slow_call,
                (self._remedies, 1),
                (self._comparison, 1),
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
        wanted = session.training.trained or session.chart.model
        session.training.trained = None
        self._viewed = None
        self._load(wanted)

    def refresh(self) -> None:
        if self.session.training.trained:
            self.enter()
        usable = self._shown is not None and not self._shown.result.is_search
        self._use.setVisible(usable and self._shown != self.session.chart.model)
        # After a search, the green button takes the improvement.
        improvement = self._improvement if usable else None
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
        if self._shown and self._shown.result.is_search:
            return self._after_search()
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

    def _after_search(self) -> MainAction:
        if improvement := self._improvement:
            return MainAction(improvement.title, None if self.session.busy else self._adopt_improvement, True)
        if self._must_calibrate:
            return MainAction(_("Calibrate"), lambda: self.wizard.go(Step.CALIBRATION), True)
        return super().main_action()

    @property
    def _must_calibrate(self) -> bool:
        chart = self.session.chart
        fits = chart.model and chart.model.result.fits(chart.paradigm.variants(chart.settings))
        return not fits or chart.grade is Grade.TRAINING

    def _needs_screening(self, record: ModelRecord) -> bool:
        """Tells whether more of the same calibration is unlikely to help, and the screening is unfinished."""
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

    def _show_search(self, record: ModelRecord) -> None:
        """Shows the result of a search.

        Its model is never used, so the card gives the conclusion in place of a verdict.
        """
        chart = self.session.chart
        result = record.result
        (present,) = chart.paradigm.variants(chart.settings)
        next_step = _("Go on with the model in use.")
        if self._improvement:
            next_step = _("Take the change and calibrate again, so that the model fits the new flashes.")
        elif self._must_calibrate:
            next_step = _("Calibrate with the present setting.")
        facts = {
            _("The response"): "" if result.verdict == "control" else result.sentence,
            _("What next"): next_step,
        }
        self._card.show_verdict(
            "", "", conclusion(result, present, chart.settings.matrix.comfortable_s), facts
        )
        if result.compared:
            self._comparison.draw(result.compared, present)

    def _steps_to_try(self, record: ModelRecord) -> list[str]:
        chart = self.session.chart
        if record.result.is_search:
            return []
        last = [run for run in chart.runs if run.id in record.run_ids][-1:]
        impedances = self.session.store.impedances(last[0].session_id) if last else {}
        more_s = more_calibration_s(record, access_of(record, chart.models, chart.runs), chart.runs)
        more_may_tell = more_s is not None or record.result.verdict == "weak"
        return remedies(record, chart.patient, chart.settings, impedances, more_may_tell)

    def _facts(self, record: ModelRecord, has_steps: bool) -> dict[str, str]:
        chart = self.session.chart
        result = record.result
        try_again = _("Go through What to try, below.") if has_steps else str(_TRY_AGAIN)
        if chart.paradigm.measures_only:
            next_step = _("Choose a speller, and calibrate it.") if result.verdict == "control" else try_again
            return {
                _("What is open"): _("Nothing yet: this only measures a response."),
                _("What next"): next_step,
            }
        access = access_of(record, chart.models, chart.runs)
        more = what_opens_more(record, access, chart.runs)
        speed = ""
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
            more = f"{try_again} {more}".strip()
        tests = [
            run for run in chart.runs if run.paradigm == record.paradigm and run.kind in ("copy", "check")
        ]
        if (
            (last := next(reversed(tests), None))
            and last.started > record.created
            and 2 * last.correct < last.known
        ):
            since = _("Since then a test has gone badly: {right} of {count} right.")
            more = f"{since.format(right=last.correct, count=last.known)} {more or try_again}"
        confirm = (
            _("Confirm it with a few cues to follow. Then the patient can talk.")
            if find_paradigm(record.paradigm).copy_block
            else _("Confirm it with a word to copy. Then the patient can talk.")
        )
        opened = _("What is open")
        if chart.model and chart.model != record:
            opened = _("What it would open")
            confirm = _("Put it in use first.") + " " + confirm
        return {
            _("How fast"): speed,
            opened: what_is_open(record, access) or _("The speller, the boards, yes and no, and Help."),
            _("What next"): more or confirm,
        }

    def _speed(self, record: ModelRecord) -> str:
        chart = self.session.chart
        forecast = record.forecast
        # The scores of an earlier release's search among paces hold for none of them.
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
        for plots in (
            *self._plots.values(),
            self._stimuli,
            self._comparison,
            self._remedies,
            self._slow_call,
        ):
            plots.hide()
        for widget in (self._numbers, self._version, self._view):
            widget.setVisible(record is not None)
        if record is None:
            self._card.show_verdict("", "", _("There is no calibration yet."), {})
            return
        steps = self._steps_to_try(record)
        self._remedies.show_steps(steps)
        if record.result.is_search:
            self._show_search(record)
        else:
            self._show_verdict(record, bool(steps))
        self._show_numbers(record)
        self._offer_views(record, bool(steps))
        self._show_view(record)

    def _show_verdict(self, record: ModelRecord, has_steps: bool) -> None:
        chart = self.session.chart
        result = record.result
        sentence = result.sentence
        spec = chart.paradigm
        if chart.model and chart.model != record:
            sentence += " " + _("Model {version} is the one in use.").format(version=chart.model.version)
            if spec.as_learnt(chart.settings, chart.model.result) != chart.settings:
                sentence += f" {KEEPS_FLASHES}"
        clear = "movement" if spec.scans else "response" if spec.measures_only else "control"
        artefact = "eyes" if result.eye_driven else "too noisy" if result.leaks else ""
        word = OUTCOME_TITLES[clear if result.verdict == "control" else artefact or result.verdict]
        self._card.show_verdict(result.verdict, str(word), sentence, self._facts(record, has_steps))
        if access_of(record, chart.models, chart.runs).grade is not Grade.TRAINING:
            working = working_models(self.session.store, chart.patient.id)
            set_or_hide(self._slow_call, slow_call_warning(chart.settings, record, working))

    def _show_numbers(self, record: ModelRecord) -> None:
        result = record.result
        spec = self.session.chart.paradigm
        eyes = (
            _("Eye movements could not be ruled out: no electrode lies near the eyes.")
            if result.eye_auc is None
            else _("Near the eyes alone: AUC {eye_auc:.2f}.").format(eye_auc=result.eye_auc)
        )
        if spec.scans:
            eyes = ""
        amount = (
            ngettext(
                "from {stimuli} stimuli in {trials} trial",
                "from {stimuli} stimuli in {trials} trials",
                result.trials,
            ).format(stimuli=result.stimuli, trials=result.trials)
            if result.stimuli > result.trials
            else ngettext("from {trials} trial", "from {trials} trials", result.trials).format(
                trials=result.trials
            )
        )
        self._numbers.setText(
            ((_("Simulated.") + " ") if record.simulated else "")
            + _(
                "AUC {auc:.2f} (0.5 is guessing, 1 is perfect) on trials that the model had not seen, "
                "{p_text}, {amount} ({rejected} rejected). "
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

    def _offer_views(self, record: ModelRecord, has_steps: bool) -> None:
        """Lists a model version's views. It opens on the first of them, or on an oddball's stimuli."""
        result = record.result
        views = {}
        if has_steps:
            views["remedies"] = _("What to try")
        if result.compared:
            views["comparison"] = _("The comparison")
        views["response"] = _("The response")
        if result.by_stimulus or result.speeds:
            views["stimuli"] = _("The stimuli")
        first = "stimuli" if result.speeds and not has_steps else None
        fill(self._view, views, self._view.currentData() if self._viewed == record.id else first)
        self._view.setVisible(len(views) > 1)
        self._viewed = record.id

    def _show_view(self, record: ModelRecord) -> None:
        chosen = self._view.currentData()
        if chosen == "stimuli":
            self._stimuli.draw(record.result)
        if own := {"remedies": self._remedies, "comparison": self._comparison, "stimuli": self._stimuli}.get(
            chosen
        ):
            own.show()
            return
        view = VIEWS[self.session.chart.paradigm.view]
        if not view.plots:
            return
        if view.plots not in self._plots:
            self._plots[view.plots] = view.new_plots()
            self._layout.insertWidget(2, self._plots[view.plots], 1)
        plots = self._plots[view.plots]
        cast(ResultPlots, plots).draw(self.session.store.load_model(record))
        plots.show()
