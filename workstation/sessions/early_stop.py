"""Ends a calibration early when the signal is so strong that the rest would only tire the patient."""

from models.translation import _
from workstation.live.link import EngineLink
from workstation.live.messages import FinishRun, StartRun
from workstation.sessions import tasks
from workstation.sessions.background import Job
from workstation.sessions.chart import Chart

# Shares of the calibration, after each of which what has been recorded is tried out.
_LOOKS = (0.5, 0.75)


class EarlyStop:
    """The run goes on while it looks, so a patient with a weak signal notices nothing."""

    def __init__(self, chart: Chart, engine: EngineLink) -> None:
        self._chart, self._engine = chart, engine
        self._run: StartRun | None = None
        self._job: Job | None = None
        self._looks = 0

    def poll(self) -> str:
        """Returns a notice when it has ended the run."""
        run, view = next(iter(self._engine.runs), None), self._engine.view
        if run is not self._run:
            self.close()
            self._run, self._looks = run, 0
        if not (run and view and run.plan.kind == "calibration") or self._chart.paradigm.measures_only:
            return ""
        if run.plan.settings and run.plan.settings.matrix.searches:
            return ""
        if self._job is None:
            if (due := sum((view.progress or 0.0) >= share for share in _LOOKS)) > self._looks:
                task = tasks.looking_ahead(self._chart.patient.id, run.plan.run_id)
                self._job, self._looks = Job(task, self._chart.store.folder), due
        elif self._job.done:
            job, self._job = self._job, None
            if job.outcome and not job.failed:
                self._engine.send(FinishRun(run.plan.run_id))
                return _("The response is already clear, so the calibration has ended early.")
        return ""

    def close(self) -> None:
        if self._job:
            self._job.cancel()
            self._job.wait()
        self._job = None
