"""A caregiver inside the program's own process, who tells what the window shows and does as they are told.

Both go through files in the folder `BCIW_TEST_DESK`, which also reaches a program that the guardian opens.
"""

import json
import os
import sys
import time
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QLabel, QPushButton

from screens import application
from workstation.records.run_plan import Intent
from workstation.safety.watch import SILENCE_S
from workstation.sessions.daily_runs import DailyRuns

DESK = Path(os.environ["BCIW_TEST_DESK"])


def move_in():
    """Shortens the limit, and has the simulated patient lie still, in real time, until they are to call."""
    SILENCE_S["talking"] = float(os.environ["BCIW_TEST_LIMIT_S"])
    DailyRuns._simulated_wish = lambda session: Intent("help" if (DESK / "calls").exists() else "sleep")
    application.daily_command = lambda folder: [sys.executable, "-m", "tests.slow.daily_program", str(folder)]
    application.QApplication = WatchedApplication
    start = application.Application.start

    def start_in_real_time(self, daily):
        start(self, daily)
        self.window.bedside.observe(speed=1.0)
        QApplication.instance().window = self.window

    application.Application.start = start_in_real_time


class WatchedApplication(QApplication):
    window = None

    def __init__(self, arguments):
        super().__init__(arguments)
        self._timer = QTimer(self, interval=200, timeout=self._look)
        self._timer.start()

    def _look(self):
        for order in sorted(DESK.glob("do-*")):
            what = order.read_text()
            order.unlink()
            self._obey(what)
        bedside = self.window and self.window.bedside
        view = bedside and bedside.runs.talking and bedside.engine.view
        seen = {
            "pid": os.getpid(),
            "time": time.monotonic(),
            "text": " ".join(label.text() for label in self._visible(QLabel)),
            "can_call": bool(view and view.proofs and bedside.engine.audible and not bedside.doubt),
            "rings": bool(bedside and bedside.alarm.unanswered),
            "windows_from": min((each.x() for each in self.topLevelWidgets() if each.isVisible()), default=0),
        }
        (draft := DESK / f"seen-{os.getpid()}").write_text(json.dumps(seen))
        draft.replace(DESK / "seen")

    def _visible(self, kind):
        return [each for each in self.allWidgets() if isinstance(each, kind) and each.isVisible()]

    def _obey(self, what):
        match what:
            case "click on the window":
                self.window.raise_()
                self.window.activateWindow()
            case "drag the window over the display":
                self.window.move(100, 0)
            case "call":
                self.window.bedside.runs.tell_intent(Intent("help"))
            case "ring for a call":
                self.window.bedside.alarm.ring("call")
            case button:
                next(each for each in self._visible(QPushButton) if each.text() == button).click()
