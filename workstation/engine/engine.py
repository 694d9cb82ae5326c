"""The one loop. A live amplifier, a replay and the simulated patient differ only in source and clock."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count

from devices.amplifiers.amplifier import Amplifier, Chunk
from devices.amplifiers.live import LiveAmplifier
from devices.recordings.events import DISCARDED, Event, is_target
from devices.recordings.writer import RecordingWriter
from models.arrays import Floats
from models.signal.edges import Edge
from models.translation import lazy
from paradigms.interfaces import Evidence
from paradigms.switch.steps import FIRST_STEP_FACTOR
from paradigms.symbols import HELP
from workstation.engine.clocks import Clock, RealClock, VirtualClock
from workstation.engine.decoding import NO_READING, Decoder, Epocher, Reading
from workstation.engine.dialogue import Dialogue
from workstation.engine.movement import MovementControl
from workstation.engine.night import NightControl
from workstation.engine.presenter import LATE_S, Call, Fault, Pause, Presenter, Scene, Style, SwitchStatus
from workstation.engine.switch import PressControl, SwitchControl
from workstation.engine.task import Cue, Selection, Task
from workstation.engine.usability import SignalJudge, Usability

# The presenter holds this much of the future, so a hiccup here delays no stimulus.
LOOKAHEAD_S = 0.4
# An amplifier has stalled once its next samples are this long overdue.
_STALL_S = 0.8
# After sleep, amplifiers and sound cards first deliver what they had in their buffers.
_WAKING_S = 3.0
# No lead is changed in less.
_UNPLUGGED_S = 3.0
# A step of a scan vouches for the time after it, until only this much is left of the longest.
_UNPROVEN_S = 15.0
# Judging 64 channels takes 15 ms. It gives way to a reading that is due this soon, but not for ever.
_NEARLY_DUE_S = 0.04
_LONGEST_DEFERRAL_S = 0.4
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
    movement: MovementControl | None = None
    night: NightControl | None = None

    @property
    def controls(self) -> list[PressControl]:
        return [each for each in (self.switch, self.movement) if each]

    @property
    def scanner(self) -> PressControl | None:
        """The switch or the movement that scans."""
        return next((each for each in self.controls if each.scans), None)

    @property
    def calls(self) -> bool:
        """Whether the cues of a movement's call have cut in on the paradigm."""
        return self.movement is not None and self.movement.dialogue.calls

    def waits_in_the_dark(self, now_s: float) -> bool:
        """Returns whether a switch or a movement has taken the place of the patient's EEG for the night."""
        return any(each.waits_in_the_dark(now_s) for each in self.controls)

    def rests_on_switch(self, now_s: float) -> bool:
        """Returns whether the patient can call without the amplifier, and so it may fail."""
        return self.switch is not None and self.switch.waits_in_the_dark(now_s)

    def withholds_proof(self, now_s: float) -> bool:
        if self.usability.stutter.goes_on(now_s):
            return True
        return self.movement is not None and self.movement.withholds_proof and not self.rests_on_switch(now_s)

    def switch_status(self, now_s: float) -> SwitchStatus | None:
        """Returns the status of whatever serves the patient best for a call."""
        known = [each.status(now_s) for each in self.controls]
        best = max(known, key=lambda each: (each.works and each.for_help, each.works), default=None)
        return best and replace(best, pressed=known[0].pressed)

    def write(self, action: Callable[[RecordingWriter], None]) -> None:
        try:
            if self.writer:
                action(self.writer)
        except OSError as error:
            self.give_up_recording(error)

    def give_up_recording(self, error: OSError) -> None:
        writer = self.writer
        self.writer = None
        self.write_error = error
        with suppress(OSError):
            if writer:
                writer.close()


class Engine:
    """Moves samples to the recorder and decoder, stimuli to the presenter, and evidence to the task."""

    def __init__(self, amplifier: Amplifier, clock: Clock, presenter: Presenter) -> None:
        self.amplifier = amplifier
        self._clock = clock
        self._presenter = presenter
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
        self._unjudged: list[Floats] = []
        self._call: Call | None = None
        self._trial_begun = False
        self._style = Style()
        self._told_until_s = self._room_until_s = -math.inf
        """When the narration or the long step under way ends, and the room made for an announcement."""

    def start(self, run: Run) -> None:
        self.run = run
        self._own_trial = None
        self._trial_begun = False
        self._unjudged = []
        self.fault = self.fault or self._presenter.fault
        self.held = False
        self._cap_in_hand = False
        self._clock.slept()
        run.usability.is_withheld = lambda: run.withholds_proof(self._clock.now())
        self._epocher = Epocher(run.decoder, self.amplifier.info.rate_hz)

    def stop(self) -> None:
        """Ends the run now. A trial that is under way chooses nothing."""
        run = self.run
        self.run = None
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
            self._own_trial = None
            self._trial_begun = False

    def take_key(self, down: bool, ago_s: float = 0.0, second: bool = False) -> None:
        """Takes the news that the patient's switch, or their `second` one, was pressed or let go."""
        if self.run and self.run.switch:
            self._take_edge(self.run, self.run.switch, Edge(down, self._clock.now() - ago_s, second))

    def _take_edge(self, run: Run, control: PressControl, edge: Edge) -> None:
        """Acts on the edge of a switch or a movement, if it ends a press."""
        if (began_s := control.gate.take(edge.down, edge.time_s, edge.second)) is None:
            return
        now_s = self._clock.now()
        dialogue = control.dialogue
        pause = Pause.BY_HAND if self.held else self.fault.cause if self.fault else None
        if control.steers(pause is not None):
            selections = dialogue.press(began_s, now_s, edge.second)
            # A new scan has begun. Narration, which no press ends, goes on.
            if dialogue.rescans:
                self._presenter.withdraw()
            self._select(run, selections)
        elif self.held or not edge.second:
            meant = control.shortcut(pause, began_s)
            # A switch names a symbol at once. A movement's knock needs a trial of its own.
            if meant is not None and not isinstance(meant, str):
                self.restart_trial(for_a_person=True)
                dialogue.cut_in(meant, meant.offer, now_s)
            else:
                may_wait = run.night if meant == HELP and not self.held else None
                self._choose(run, may_wait.press(began_s, now_s) if may_wait else meant)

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
        run = self.run
        now_s = self._clock.now()
        if run and (run.calls or (self._trial_begun and not run.waits_in_the_dark(now_s))):
            return False
        if run:
            run.task.interrupt()
        self._room_until_s = now_s + seconds
        return True

    @property
    def reading_due_s(self) -> float:
        return self._epocher.due_s if self.run else math.inf

    @property
    def until_decision_s(self) -> float:
        """The time until a live amplifier takes the last sample of the next reading."""
        live = isinstance(self.amplifier, LiveAmplifier)
        return self.reading_due_s - self._clock.now() if live else math.inf

    def decision_goes_first(self, waited_s: float) -> bool:
        """Returns whether slow work that has waited this long should give way to the next reading."""
        return self.until_decision_s < _NEARLY_DUE_S and waited_s < _LONGEST_DEFERRAL_S

    def step(self) -> Chunk:
        """Does all that is due, without waiting, and returns the samples that came in."""
        now_s = self._clock.now()
        if self._clock.slept():
            self._awake_s = now_s + _WAKING_S
            self._pause(SLEPT)
        if self.run and self.run.night:
            self._mind_night(self.run, self.run.night, now_s)
        if (
            self.run
            and self.run.switch
            and self.run.switch.shell
            and self.run.switch.gate.holds_for_help(now_s)
        ):
            self._choose(self.run, HELP)
        if self.run and (self.run.calls or (not self.fault and now_s >= self._room_until_s)):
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
            switch = run.switch_status(now_s)
            scene = replace(scene, night=run.night.status, clock=run.night.clock, switch=switch)
        return replace(scene, paused=self.fault.cause) if self.fault and not run.calls else scene

    def _mind_night(self, run: Run, night: NightControl, now_s: float) -> None:
        paused = self.fault is not None
        if night.step(now_s, paused, self._clock.speed if isinstance(self._clock, RealClock) else 1.0):
            self.restart_trial()
        if night.call_is_due(now_s, paused):
            self._choose(run, HELP)

    def _watch(self, now_s: float, chunk: Chunk) -> None:
        if len(chunk.samples):
            self._last_data_s = now_s
        self.stalled = now_s - self._last_data_s > chunk.burst_s + _STALL_S
        own = (HELD if self.held else self._presenter.fault) if self.run else None
        if self.run and (scanner := self.run.scanner):
            own = own or scanner.fault(now_s)
        no_signal = self.stalled and not (self.run and self.run.rests_on_switch(now_s))
        self._pause(SLEPT if now_s < self._awake_s else NO_SIGNAL if no_signal else own)

    def _mind_cap(self, run: Run, now_s: float) -> None:
        """Notices a pause, sleep, a lost signal or loose electrodes, after which a lead may be elsewhere."""
        away = now_s < self._awake_s or now_s - self._last_data_s > _UNPLUGGED_S
        in_hand = self.held or away or run.usability.cap_is_off
        # Evidence from before a fault must not finish a choice, which would vouch for the faulty signal.
        if in_hand != self._cap_in_hand and (run.on_cap_handled() or in_hand) and not run.calls:
            self.restart_trial()
        self._cap_in_hand = in_hand

    def _pause(self, fault: Fault | None) -> None:
        # A call goes on in a caregiver's pause, and in no other.
        if fault and (fault is not HELD if self.run and self.run.calls else not self.fault):
            self.restart_trial()
        if self.run and fault and not self.fault:
            self.run.usability.stutter.fault_began(self._clock.now())
        elif self.run and not fault and self.fault and self.fault is not HELD:
            self.run.usability.stutter.fault_ended(self._clock.now())
        self.fault = fault

    def _appeared(self, run: Run, number: int, late_s: float | None) -> None:
        if (cue := self._scheduled.pop(number, None)) is None:
            return
        dark = run.waits_in_the_dark(self._clock.now())
        if late_s is not None and not run.scanner and (run.calls or dark):
            # Stray movements start cues too, which must not put off the alarm for a cap that is needed.
            if dark or not (run.usability.cap_is_off or run.usability.is_reversed()):
                run.usability.add_quiet_proof()
            # The EEG's decoder must not read a call's cues, nor be trained on them.
            if run.calls and not cue.stimulus.filler:
                self._select(run, run.task.observe(cue, Evidence(cue.stimulus, 0.0)))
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
                self._judge(run.usability.judge, chunk.samples)
        for event in chunk.events:
            if cue := run.task.follow(event):
                self._epocher.expect(cue, event.onset_s)
        # A second at a time, so that a backlog cannot overrun the ring buffer.
        for start in range(0, max(1, len(chunk.samples)), round(rate_hz)):
            piece = slice(start, start + round(rate_hz))
            self._epocher.push(chunk.samples[piece], chunk.times_s[piece])
            run.seconds = self._epocher.samples / rate_hz
            if run.movement and len(chunk.samples):
                for edge in run.movement.feed(chunk.samples[piece], chunk.times_s[piece]):
                    self._take_edge(run, run.movement, edge)
            for cue, onset_s, sample in self._epocher.place():
                self._log(run, cue, sample / rate_hz, onset_s)
            self._decode(run, ended=False)
        if chunk.last:
            self._decode(run, ended=True)
            self._select(run, run.task.conclude())

    def _judge(self, judge: SignalJudge, samples: Floats) -> None:
        """Passes the samples on to the signal check, as soon as that delays no decision."""
        self._unjudged.append(samples)
        if not self.decision_goes_first(sum(map(len, self._unjudged)) / self.amplifier.info.rate_hz):
            for each in self._unjudged:
                judge.add_samples(each)
            self._unjudged = []

    def _log(self, run: Run, cue: Cue, recorded_s: float, onset_s: float) -> None:
        stimulus = cue.stimulus
        # Only our own stimuli have a look, and a planned time to be late for.
        late_s = None if stimulus.look is None else onset_s - stimulus.due_s - run.delay_s
        if stimulus.filler:
            self._told_until_s = onset_s + stimulus.duration_s
        elif scanner := run.scanner:
            self._told_until_s = onset_s + FIRST_STEP_FACTOR * scanner.gate.settings.step_s - _UNPROVEN_S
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
            self._own_trial = None
            self._trial_begun = False
            run.selections.append(selection)
            if selection.choice.symbol:
                run.usability.stutter.choice_was_made()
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
    """Drives the started run to its end, as fast as the processor allows."""
    try:
        while engine.run and not enough():
            clock.advance(step_s)
            engine.step()
    finally:
        engine.stop()
