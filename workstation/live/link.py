"""The window's end of the engine's process, and what it last reported."""

from collections import deque
from pathlib import Path

from devices.amplifiers.amplifier import AmplifierChoice, AmplifierInfo, StreamSummary
from workstation.live.messages import to_engine, to_window
from workstation.live.messages.display_and_sound import Alarm, Audible, Focus, InFront, SoundState
from workstation.system.log import log_fault
from workstation.system.memory import release_dictionaries
from workstation.system.processes import Child, Silence

# A run reports many times a second, once it has loaded its model.
_SILENT_S, _SILENT_AT_FIRST_S = 5.0, 30.0
# Connecting an amplifier holds the engine up.
_SILENT_BETWEEN_RUNS_S = 60.0


class EngineLink:
    """Sends commands to the engine's process, and keeps its latest reports."""

    def __init__(self, folder: Path, display_entry: str, seed: int | None) -> None:
        self._folder = folder
        self._arguments = (folder, display_entry, seed)
        self._child: Child | None = None
        self._observe: to_engine.Observe | None = None
        self._wanted: AmplifierChoice | None = None
        self.stop_asked = False
        """The last run was ended on purpose."""
        self.sound = SoundState("")
        self._forget()

    def _forget(self) -> None:
        self.choice: AmplifierChoice | None = None
        self.amplifier: AmplifierInfo | None = None
        self.connecting = self.searching = False
        self.streams: tuple[StreamSummary, ...] | None = None
        self.signal = to_window.SignalState()
        self.runs: deque[to_engine.StartRun] = deque()
        """The run under way, then those that wait for it."""
        self.view: to_window.RunView | None = None
        self.ringing = self._screen_hidden = False
        self.audible = False
        """The sound has proven that the room would hear a message."""
        self._has_focus = True
        self._silence = Silence()

    @property
    def silent(self) -> bool:
        """Whether the engine hangs, so that its last reports no longer hold."""
        if not self.runs:
            return self._silence.seconds > _SILENT_BETWEEN_RUNS_S
        return self._silence.seconds > (_SILENT_S if self.view else _SILENT_AT_FIRST_S)

    def warm_up(self) -> Child:
        """Starts the process, which takes a second or two to load its libraries."""
        if self._child is None:
            self._child = Child(
                "engine", "workstation.live.host:serve", *self._arguments, folder=self._folder
            )
            if self._observe:
                self._child.send(self._observe)
        return self._child

    def send(self, command: to_engine.Command) -> None:
        self.warm_up().send(command)

    def observe(self, wanted: to_engine.Observe) -> None:
        if wanted != self._observe:
            self._observe = wanted
            if self._child:
                self._child.send(wanted)

    def ring(self, ringing: bool) -> None:
        self.ringing = ringing
        self.send(Alarm(ringing))

    def check_sound(self) -> None:
        """Opens the output, so that a missing loudspeaker is known before it is needed."""
        self.ring(self.ringing)

    def hide_screen(self, hidden: bool) -> None:
        if hidden != self._screen_hidden:
            self._screen_hidden = hidden
            self.send(to_engine.ScreenHidden(hidden))

    def tell_focus(self, has_it: bool) -> None:
        if has_it != self._has_focus:
            self._has_focus = has_it
            self.send(Focus(has_it))

    def stand_in_front(self, area: tuple[int, int, int, int] | None) -> None:
        # A pipe that nobody reads would fill up, and then block the window.
        if self.runs and not self.silent:
            self.send(InFront(area))

    def find_streams(self) -> None:
        self.searching = True
        self.send(to_engine.FindStreams())

    def connect(self, choice: AmplifierChoice | None) -> None:
        self.stop()
        self._wanted = choice
        self.connecting = choice is not None
        self.choice, self.amplifier, self.signal = None, None, to_window.SignalState()
        self.send(to_engine.Connect(choice))

    def start(self, *runs: to_engine.StartRun) -> None:
        self.runs = deque(runs)
        self.view = None
        self.stop_asked = False
        self.send(runs[0])
        if runs[0].plan.kind == "free":
            release_dictionaries()

    def stop(self) -> None:
        self.stop_asked = True
        # One that hangs would never obey. The next `poll` reports it as dead, and it can be started again.
        if self._child and self.silent:
            self._child.kill()
        if self.runs:
            self.runs = deque([self.runs[0]])
            self.send(to_engine.StopRun())

    def poll(self) -> list[to_window.Report]:
        if self._child is None:
            return []
        reports: list[to_window.Report] = self._child.receive()
        self._silence.listen(bool(reports))
        for report in reports:
            self._note(report)
        if self._child.gone:
            self.close()
            log_fault("The engine's process has gone")
            reports.append(to_window.EngineDied())
        # The pulse is no news, and would have every page drawn anew.
        return [report for report in reports if not isinstance(report, Audible)]

    def close(self) -> None:
        if self._child:
            self._child.close()
        self._child = None
        self._forget()

    def _note(self, report: to_window.Report) -> None:
        match report:
            case to_window.StreamsFound(streams):
                self.streams = streams
                self.searching = False
            case to_window.Connected(choice, info) if choice and choice == self._wanted:
                self.choice = choice
                self.amplifier = info
                self.connecting = False
            case to_window.Refused(to_engine.Connect()):
                self.connecting = False
            case to_window.Refused(to_engine.FindStreams()):
                self.searching = False
            case to_window.Refused(to_engine.StartRun()):
                self.runs.clear()
            case to_window.RunEnded(record) if self.runs:
                self.runs.popleft()
                if record.status != "finished":
                    self.runs.clear()
                elif self.runs:
                    self.send(self.runs[0])
            case to_window.SignalState() if self.amplifier:
                self.signal = report
            case Alarm():
                self.ringing = True
            case SoundState():
                self.sound = report
            case Audible(audible):
                self.audible = audible
            case to_window.RunView():
                self.view = report
