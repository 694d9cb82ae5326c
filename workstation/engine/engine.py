"""The one loop. A live amplifier, a replay and the simulated patient differ only in source and clock."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count

from devices.amplifiers.amplifier import Amplifier, Chunk
from devices.recordings.events import DISCARDED, Event, is_target
from devices.recordings.writer import RecordingWriter
from models.translation import lazy
from paradigms.interfaces import Evidence
from paradigms.symbols import HELP
from workstation.engine.clocks import Clock, RealClock, VirtualClock
from workstation.engine.decoding import NO_READING, Decoder, Epocher, Reading
from workstation.engine.dialogue import Dialogue
from workstation.engine.night import NightControl
from workstation.engine.presenter import LATE_S, Call, Fault, Pause, Presenter, Scene, Style
from workstation.engine.switch import SwitchControl
from workstation.engine.task import Cue, Selection, Task
from workstation.engine.usability import Usability

# The presenter holds this much of the future, so a hiccup here delays no stimulus.
LOOKAHEAD_S = 0.4
_STALL_S = 0.8
# After sleep, amplifiers and sound cards first deliver what they had in their buffers.
_WAKING_S = 3.0
# No lead is changed in less.
_UNPLUGGED_S = 3.0
NO_SIGNAL = Fault(lazy("The amplifier sends no signal."), Pause.NO_SIGNAL)
SLEPT = Fault(lazy("The computer was asleep."), Pause.SLEPT)
HELD = Fault(lazy("Paused by hand."), Pause.BY_HAND)


@dataclass
class Run:
    """One stretch of work, and its tally so far."""

    task: Task
    decoder: Decoder
    writer: RecordingWriter | None = None
    on_selection: Callable[[Selection], None] = lambda selection: None
    on_reading: Callable[[Cue, Reading], None] = lambda cue, reading: None
    """Called once for each stimulus, with its last reading."""
    on_stimulus: Callable[[Event, float], None] = lambda event, onset_s: None
    """Called with each logged event, and its onset on the engine's clock."""
    on_cap_handled: Callable[[], bool] = lambda: False
    """Called as a time begins or ends in which someone may handle the cap. True starts the trial afresh."""
    delay_s: float = 0.0
    """From a presenter's onset to light or sound at the patient."""
    write_error: OSError | None = None
    """Why the recording was given up. The run goes on without it."""
    reading: Reading = NO_READING
    selections: list[Selection] = field(default_factory=list)
    seconds: float = 0.0
    stimuli: int = 0
    targets: int = 0
    late_stimuli: int = 0
    usability: Usability = field(default_factory=Usability)
    style: Style = field(default_factory=Style)
    switch: SwitchControl | None = None
    night: NightControl | None = None

    @property
    def waits_in_the_dark(self) -> bool:
        """Returns whether the patient's switch has taken the place of their EEG for the night."""
        return self.switch is not None and self.switch.waits_in_the_dark

    def write(self, action: Callable[[RecordingWriter], None]) -> None:
        try:
            if self.writer:
                action(self.writer)
        except OSError as error:
            self.give_up_recording(error)

    def give_up_recording(self, error: OSError) -> None:
        writer, self.writer, self.write_error = self.writer, None, error
        with suppress(OSError):
            if writer:
                writer.close()


class Engine:
    """Moves samples to the recorder and decoder, stimuli to the presenter, and evidence to the task."""

    def __init__(self, amplifier: Amplifier, clock: Clock, presenter: Presenter) -> None:
        self.amplifier, self._clock, self._presenter = amplifier, clock, presenter
        self.run: Run | None = None
        self.scene = Scene()
        self.fault: Fault | None = None
        self.held = False
        self._awake_s = -math.inf
        self.stalled = False
        self._cap_in_hand = False
        self._numbers = count()
        self._scheduled: dict[int, Cue] = {}
        self._own_trial: int | None = None
        """The trial of ours that is under way."""
        self._last_data_s = clock.now()
        self._call: Call | None = None
        self._trial_begun, self._style = False, Style()
        self._told_until_s = self._room_until_s = -math.inf
        """When the narration that is being heard ends, and the room that was made for an announcement."""

    def start(self, run: Run) -> None:
        self.run, self._own_trial, self._trial_begun = run, None, False
        self.fault, self.held = self.fault or self._presenter.fault, False
        self._cap_in_hand = False
        self._clock.slept()
        self._epocher = Epocher(run.decoder, self.amplifier.info.rate_hz)

    def stop(self) -> None:
        """End the run now. A trial that is under way chooses nothing."""
        run, self.run = self.run, None
        if run:
            self._presenter.withdraw()
            self._scheduled.clear()
            self._show(replace(run.task.scene(self._clock.now()), waiting=False, notice="", question=""))
            run.write(RecordingWriter.close)

    def restart_trial(self, for_a_person: bool = False) -> None:
        """Drops the trial's evidence. A person's question is no fault, so the wait for it goes on proving."""
        if self.run:
            self._presenter.withdraw()
            self.run.task.interrupt()
            if not for_a_person:
                self.run.usability.interrupt()
            if self._own_trial is not None:
                mark = Event(self.run.seconds, 0.0, DISCARDED, self._own_trial)
                self.run.write(lambda writer: writer.add_event(mark))
            self._own_trial, self._trial_begun = None, False

    def take_key(self, down: bool, ago_s: float = 0.0) -> None:
        """The patient's switch has been pressed, or let go."""
        run, now_s = self.run, self._clock.now()
        if not (run and run.switch) or (began_s := run.switch.gate.take(down, now_s - ago_s)) is None:
            return
        if self.held:
            self._choose(run, run.switch.call_in_pause())
        elif not run.switch.scans:
            symbol = run.switch.shortcut(bool(self.fault))
            self._choose(run, run.night.press(began_s) if run.night and symbol == HELP else symbol)
        elif not self.fault:
            selections = run.switch.dialogue.press(began_s, now_s)
            # A new scan has begun. Narration, which no press ends, goes on.
            if run.switch.dialogue.rescans:
                self._presenter.withdraw()
            self._select(run, selections)

    def _choose(self, run: Run, symbol: str | None) -> None:
        """Ends the trial with a choice that needs no stimuli."""
        if symbol and isinstance(run.task, Dialogue):
            self.restart_trial()
            self._select(run, run.task.choose(symbol))

    def show_call(self, call: Call | None) -> None:
        if call != self._call:
            self._call = call
            self._show(self.scene)

    def make_room(self, seconds: float) -> bool:
        """Holds the next trial back for an announcement. False while one is under way: ask again."""
        if self.run and self._trial_begun and not self.run.waits_in_the_dark:
            return False
        if self.run:
            self.run.task.interrupt()
        self._room_until_s = self._clock.now() + seconds
        return True

    @property
    def reading_due_s(self) -> float:
        return self._epocher.due_s if self.run else math.inf

    def step(self) -> Chunk:
        """Do all that is due, without waiting. Returns the samples that came in."""
        now_s = self._clock.now()
        if self._clock.slept():
            self._awake_s = now_s + _WAKING_S
            self._pause(SLEPT)
        if self.run and self.run.night:
            self._mind_night(self.run, self.run.night, now_s)
        if self.run and not self.fault and now_s >= self._room_until_s:
            self._trial_begun = True
            for cue in self.run.task.plan(now_s, now_s + LOOKAHEAD_S):
                number = next(self._numbers)
                self._scheduled[number], self._own_trial = cue, cue.trial
                self._presenter.schedule(number, cue.stimulus)
        onsets = self._presenter.poll(now_s)
        chunk = self.amplifier.read(now_s)
        self._watch(now_s, chunk)
        if run := self.run:
            self._mind_cap(run, now_s)
            for onset in onsets:
                self._appeared(run, onset.number, onset.late_s)
            self._take(run, chunk)
            if chunk.last or (run.task.done and not self._scheduled and self._epocher.idle):
                self.stop()
            else:
                scene = run.task.scene(now_s)
                waits = scene.waiting or now_s < max(self._told_until_s, self._room_until_s)
                if waits and not self.fault and run.usability.is_recent(run.seconds):
                    run.usability.add_planned_wait()
                self._show(self._with_state(run, scene, now_s))
        return chunk

    def _with_state(self, run: Run, scene: Scene, now_s: float) -> Scene:
        if run.night:
            switch = run.switch.status(now_s) if run.switch else None
            scene = replace(scene, night=run.night.status, clock=run.night.clock, switch=switch)
        return replace(scene, paused=self.fault.cause) if self.fault else scene

    def _mind_night(self, run: Run, night: NightControl, now_s: float) -> None:
        paused = self.fault is not None
        if night.step(now_s, paused, self._clock.speed if isinstance(self._clock, RealClock) else 1.0):
            self.restart_trial()
        if night.call_is_due(now_s, paused):
            self._choose(run, HELP)

    def _watch(self, now_s: float, chunk: Chunk) -> None:
        if len(chunk.samples):
            self._last_data_s = now_s
        self.stalled = now_s - self._last_data_s > _STALL_S
        own = (HELD if self.held else self._presenter.fault) if self.run else None
        if self.run and self.run.switch and self.run.switch.scans:
            own = own or self.run.switch.fault(now_s)
        no_signal = self.stalled and not (self.run and self.run.waits_in_the_dark)
        self._pause(SLEPT if now_s < self._awake_s else NO_SIGNAL if no_signal else own)

    def _mind_cap(self, run: Run, now_s: float) -> None:
        """Notices a pause, sleep, a lost signal or loose electrodes, after which a lead may be elsewhere."""
        away = now_s < self._awake_s or now_s - self._last_data_s > _UNPLUGGED_S
        in_hand = self.held or away or run.usability.cap_is_off
        # Evidence from before a fault must not finish a choice, which would vouch for the faulty signal.
        if in_hand != self._cap_in_hand and (run.on_cap_handled() or in_hand):
            self.restart_trial()
        self._cap_in_hand = in_hand

    def _pause(self, fault: Fault | None) -> None:
        if fault and not self.fault:
            self.restart_trial()
        self.fault = fault

    def _appeared(self, run: Run, number: int, late_s: float | None) -> None:
        if (cue := self._scheduled.pop(number, None)) is None:
            return
        if late_s is not None and run.waits_in_the_dark:
            run.usability.add_quiet_proof()
        elif late_s is not None:
            self._epocher.expect(cue, cue.stimulus.due_s + late_s + run.delay_s)
        elif not cue.stimulus.filler:
            self._select(run, run.task.observe(cue, Evidence(cue.stimulus, None)))
        elif cue.stimulus.sound == "speech" and cue.trial == self._own_trial:
            # The patient would answer a question that they have not heard.
            self.restart_trial()

    def _take(self, run: Run, chunk: Chunk) -> None:
        rate_hz = self.amplifier.info.rate_hz
        if len(chunk.samples):
            run.write(lambda writer: writer.add_samples(chunk.samples))
            if run.usability.judge:
                run.usability.judge.add_samples(chunk.samples)
        for event in chunk.events:
            if cue := run.task.follow(event):
                self._epocher.expect(cue, event.onset_s)
        # A second at a time, so that a backlog cannot overrun the ring buffer.
        for start in range(0, max(1, len(chunk.samples)), round(rate_hz)):
            piece = slice(start, start + round(rate_hz))
            self._epocher.push(chunk.samples[piece], chunk.times_s[piece])
            run.seconds = self._epocher.samples / rate_hz
            for cue, onset_s, sample in self._epocher.place():
                self._log(run, cue, sample / rate_hz, onset_s)
            self._decode(run, ended=False)
        if chunk.last:
            self._decode(run, ended=True)
            self._select(run, run.task.conclude())

    def _log(self, run: Run, cue: Cue, recorded_s: float, onset_s: float) -> None:
        stimulus = cue.stimulus
        # Only our own stimuli have a look, and a planned time to be late for.
        late_s = None if stimulus.look is None else onset_s - stimulus.due_s - run.delay_s
        if stimulus.filler:
            self._told_until_s = onset_s + stimulus.duration_s
        run.stimuli += not stimulus.filler
        run.targets += is_target(cue.trial_type)
        run.late_stimuli += (late_s or 0.0) > LATE_S and not stimulus.filler
        event = Event(
            recorded_s,
            stimulus.duration_s,
            cue.trial_type,
            cue.trial,
            stimulus.symbols,
            late_s,
            sound=stimulus.sound,
        )
        run.write(lambda writer: writer.add_event(event))
        run.on_stimulus(event, onset_s)

    def _decode(self, run: Run, ended: bool) -> None:
        for cue, reading, final in self._epocher.readings(ended):
            evidence = Evidence(
                cue.stimulus, reading.score if reading.trusted else None, final, reading.votes
            )
            self._select(run, run.task.observe(cue, evidence))
            run.reading = reading
            if final:
                run.on_reading(cue, reading)
            if final and not cue.stimulus.filler:
                run.usability.add_reading(reading.trusted, run.seconds)

    def _select(self, run: Run, selections: list[Selection]) -> None:
        for selection in selections:
            self._presenter.withdraw()
            self._own_trial, self._trial_begun = None, False
            run.selections.append(selection)
            if run.usability.judge:
                run.usability.judge.add_choice(selection.choice)
            if run.night:
                run.night.note(selection.choice)
            run.on_selection(selection)

    def _show(self, scene: Scene) -> None:
        if scene.call != self._call:
            scene = replace(scene, call=self._call)
        if self.run:
            self._style = self.run.style
        scene = replace(scene, style=self._style)
        if scene != self.scene:
            self.scene = scene
            self._presenter.show(scene)


def run_virtually(
    engine: Engine, clock: VirtualClock, step_s: float, enough: Callable[[], bool] = lambda: False
) -> None:
    """Drive the started run to its end, as fast as the processor allows."""
    try:
        while engine.run and not enough():
            clock.advance(step_s)
            engine.step()
    finally:
        engine.stop()
