"""Which runs the clinician's window trains on, and what it trains without being asked."""

from collections.abc import Callable, Collection

from workstation.offline.adaptation import teaches
from workstation.offline.pooling import gathers_more, pools
from workstation.offline.shown_flashes import goes_with, is_search, settings_of
from workstation.records.rows import ModelRecord, RunRecord
from workstation.sessions import tasks
from workstation.sessions.background import BackgroundTask, Job
from workstation.sessions.chart import Chart


class Training:
    """The ticked runs, and the training or adapting that follows a finished run."""

    def __init__(self, chart: Chart, begin: Callable[[BackgroundTask], None]) -> None:
        self._chart = chart
        self._begin = begin
        self.run_ids: set[str] = set()
        self.trained: ModelRecord | None = None
        """The model that training has just produced, until a page takes it."""

    def tick_model_runs(self) -> None:
        model = self._chart.model
        runs = self._chart.trainable_runs
        self.run_ids = {run.id for run in runs if (run.id in model.run_ids if model else not is_search(run))}

    @property
    def adds_to_earlier(self) -> bool:
        """Whether the next calibration is trained on together with those of the model in use."""
        chart = self._chart
        model = self._chart.model
        if model is None or not gathers_more(model):
            return False
        return not model.result.flashes or chart.paradigm.variants(chart.settings) <= set(
            model.result.flashes
        )

    def train(self) -> None:
        self._begin(tasks.training(self._chart.patient.id, list(self.run_ids)))

    def after_run(self, record: RunRecord) -> None:
        chart = self._chart
        today = [run for run in chart.trainable_runs if run.session_id == record.session_id]
        finished = record.status == "finished"
        first_today = bool(today) and today[0].id == record.id
        if record.kind == "calibration" and record.trainable:
            screened = {run.id for run in chart.runs if run.kind == "screening"} & self.run_ids
            earlier = set(chart.model.run_ids) if chart.model and gathers_more(chart.model) else set()
            wanted = screened | earlier | {run.id for run in today if run.kind == "calibration"}
            # The response changes with the flashes, so a model learns only from those that it will meet.
            settings = settings_of(record)
            self.run_ids = {run.id for run in chart.runs if run.id in wanted and goes_with(run, settings)}
            if finished:
                self.train()
        elif (
            record.kind == "copy"
            and finished
            and first_today
            and chart.paradigm.daily_reference(chart.settings)
        ):
            self._begin(tasks.adapting(record, as_reference=True))
        elif chart.model and pools(record, chart.model, chart.settings):
            self._begin(tasks.pooling(record))
        elif record.status != "failed" and teaches(record, chart.settings):
            self._begin(tasks.adapting(record, as_reference=False))

    def after_job(self, job: Job, runs_before: Collection[str]) -> None:
        self.run_ids |= {run.id for run in self._chart.trainable_runs if run.id not in runs_before}
        if job.task.ends_in_a_result and not job.failed:
            self.trained = self._chart.models[-1]
