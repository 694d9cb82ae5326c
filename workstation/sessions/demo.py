"""Lets the demo's simulated patient live their day in the caregiver's window."""

from workstation.live.messages.to_window import RunView
from workstation.sessions.bedside import Bedside
from workstation.simulation.demo_day import DemoDay


class DemoDirector:
    """Runs free use in real time, so that the patient's display shows, and the morning's check sped up."""

    def __init__(self, bedside: Bedside) -> None:
        self._bedside = bedside
        self._usual_speed = bedside.speed
        self._day: DemoDay | None = None
        bedside.listeners.append(self._on_event)

    def _on_event(self, news: object) -> None:
        bedside = self._bedside
        if not (bedside.runs.talking and bedside.chart.patient.simulated):
            if self._day:
                self._day = None
                bedside.observe(speed=self._usual_speed)
        elif isinstance(news, RunView):
            if not self._day:
                self._day = DemoDay(bedside.chart.patient.language)
                bedside.observe(speed=1.0)
            if intent := self._day.follow(news.scene, news.seconds):
                bedside.runs.tell_intent(intent)
