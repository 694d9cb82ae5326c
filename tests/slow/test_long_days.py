"""The alarm's evidence and announcements through the engine, on a virtual clock."""

from dataclasses import replace

import numpy as np

from paradigms.symbols import SPELLER
from workstation.engine.presenter import Call
from workstation.live.sound.feedback import AudioFeedback, CallFeedback
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.run_plan import Intent, RunPlan
from workstation.safety.watch import Watch, Watched


def talking(store, paradigm):
    session = SimulatedSession(store, "typical", 0, paradigm=paradigm)
    settings = store.settings(session.patient.id).within("imagery", pair="movements")
    store.save_settings(session.patient.id, settings.within("hearing", key_trials=12))
    session.calibrate()
    if paradigm == "imagery":
        assert session.practise()
    return session, session.start(RunPlan("free", session.session.id))


def rings_within(session, stored, seconds):
    clock, usability = session.clock, stored.run.usability
    watch, proofs, end_s = Watch(Watched(""), clock.now()), usability.proofs, clock.now() + seconds
    while clock.now() < end_s and not watch.due(clock.now()):
        clock.advance(0.1)
        session.engine.step()
        if proofs != usability.proofs:
            proofs = usability.proofs
            if watch.prove(clock.now()):
                return True
    return watch.due(clock.now()) is not None


def test_imagery_warns_when_it_fades_and_rings_when_it_is_flat_but_not_for_sleep(store, monkeypatch):
    session, stored = talking(store, "imagery")
    session.participant.want(Intent("write", "hello my dear old friend"))
    assert not rings_within(session, stored, 200)
    assert not stored.fading.faded
    # The patient keeps trying, so they are not taken to rest, but both movements now look alike.
    decoder, random = stored.run.decoder, np.random.default_rng(0)
    with monkeypatch.context() as tired:
        read = decoder.read
        tired.setattr(decoder, "read", lambda *span: replace(read(*span), score=random.normal()))
        end_s = session.clock.now() + 600
        while not stored.fading.faded and session.clock.now() < end_s:
            if stored.application.page.resting:
                stored.application.open(SPELLER)
            rings_within(session, stored, 1)
        assert stored.fading.faded
    session.participant.want(Intent("sleep"))
    assert not rings_within(session, stored, 100)
    sample = session.amplifier.read
    monkeypatch.setattr(
        session.amplifier, "read", lambda now_s: replace(got := sample(now_s), samples=0 * got.samples)
    )
    assert rings_within(session, stored, 60)
    session.finish(stored)


class Headphones:
    def __init__(self, clock):
        self._clock, self.said = clock, []

    def say(self, text, language, voice, to_patient):
        self.said.append((self._clock.now(), text))


def test_a_patient_who_goes_by_ear_is_told_of_their_call_and_never_over_a_stimulus(store, monkeypatch):
    session, stored = talking(store, "pass2d")
    monkeypatch.setattr(
        "workstation.live.sound.feedback.time", type("Clock", (), {"monotonic": session.clock.now})
    )
    sounds, headphones, feedback = [], Headphones(session.clock), CallFeedback()
    stored.run.on_stimulus = lambda event, onset_s: sounds.append((onset_s, onset_s + event.duration_s))
    voice = AudioFeedback(headphones, stored.settings, "en")

    def go_on(seconds):
        end_s, shown = session.clock.now() + seconds, []
        while session.clock.now() < end_s:
            session.clock.advance(0.1)
            session.engine.step()
            feedback.step(session.engine, voice)
            shown.append(session.engine.scene.call)
        return list(dict.fromkeys(shown))

    feedback.called()
    assert go_on(150) == [Call.OPEN]
    feedback.answered()
    assert go_on(100) == [Call.ANSWERED, None]
    session.finish(stored)
    *reminders, last = [text for _time_s, text in headphones.said]
    assert (set(reminders), last) == ({"Help has been called"}, "Someone has answered your call")
    assert len(reminders) >= 2
    assert sounds[-1][0] > headphones.said[-1][0]
    for time_s, _text in headphones.said:
        assert not any(time_s < end_s and start_s < time_s + 2.5 for start_s, end_s in sounds)
