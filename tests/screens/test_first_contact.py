"""The first-contact check, from the Amplifier page to the saved page."""

import getpass
import socket
import threading
import time
import uuid
from contextlib import contextmanager

import numpy as np
import pytest

from devices.amplifiers.lsl_library import pylsl
from devices.remote.route import Notice
from devices.remote.sender import Delivery
from tests.lsl_outlets import described
from workstation.live.messages.to_window import StretchTaken, TimingState
from workstation.records.first_contact import Outcome, Stretch
from workstation.records.rows import now
from workstation.sessions.first_contact import FirstContact
from workstation.store.computer.amplifier_setup import Timing


def saved_page(user, path):
    user.click("Save as a file")
    user.pick([path])
    user.see("Saved.")
    return path.read_text(encoding="utf-8")


def test_the_simulated_cap_gets_through_and_what_is_skipped_never_passes(user, tmp_path):
    user.click("Try the simulated patient", "Amplifier")
    user.bedside.observe(speed=50.0)
    user.until(lambda: user.bedside.engine.signal.contacts)
    user.click("First-contact check")
    user.see("SIMULATED: this says nothing")
    user.click("Start", "Stop", *["Start", "Continue"] * 3, "Start", "Measure")
    user.see("from 30 of 30 stimuli")
    user.click("Cancel")
    user.see("The correction was not saved.")
    user.click("Repeat", "Measure")
    user.see("from 30 of 30 stimuli")
    user.click("Save", "Continue", "Skip", "Start")
    assert user.bedside.alarm.test_is_open
    user.click("I did not hear it", "Continue")
    assert not user.bedside.alarm.test_is_open
    page = saved_page(user, tmp_path / "check.txt")
    assert "✖ To mend: 1    – Not checked: 1    ✔ Passed: 7" in page
    assert "– Not checked: The sound's delay." in page
    assert "✖ To mend: The alarm." in page
    assert "SIMULATED" in page
    assert user.store.runs(user.bedside.chart.patient.id) == []
    assert list(user.store.folder.rglob("*.eeg")) == []

    # The same window is given what a faulty set-up would report.
    check = FirstContact(user.bedside)
    for stretch, rate, lost in (
        (Stretch("open", np.empty((0, 16)), 256.0, 0.02), Outcome.MEND, Outcome.MEND),
        (Stretch("open", np.empty((0, 16)), 250.0, 0.005, 1.0), Outcome.MEND, Outcome.PASSED),
        (Stretch("open", np.empty((0, 16))), Outcome.UNCLEAR, Outcome.MEND),
        (Stretch("open", np.empty((0, 16)), 250.0, 0.02), Outcome.PASSED, Outcome.MEND),
    ):
        check.take(StretchTaken(stretch))
        assert [check.findings[part].outcome for part in ("Sample rate", "Lost samples")] == [rate, lost]
    check.move(4)
    for state, outcome in (
        (TimingState(None, Timing(delay_s=0.2, jitter_s=0.03, found=30, presented=30)), Outcome.MEND),
        (TimingState(None, None, "Only 2 of 30"), Outcome.UNCLEAR),
    ):
        check.take(state)
        assert check.findings["The sound's delay"].outcome is outcome

    # The other room's server fails only after somebody has heard the siren.
    check.move(1)
    check.answer(True)
    assert check.findings["The alarm"].outcome is Outcome.PASSED
    notice = Notice("test", True, "", now(), "", False)
    user.bedside.alarm.deliveries.add(Delivery("MQTT", notice, "The server cannot be reached."))
    assert check.findings["The alarm"].outcome is Outcome.UNCLEAR


@contextmanager
def lossy_stream(name, labels):
    """Sends noise at 100 Hz, and loses a tenth of a second in every two seconds."""
    outlet, stop = described(name, "EEG", labels), threading.Event()

    def send():
        random, start_s, sent = np.random.default_rng(0), pylsl.local_clock(), 0
        while not stop.is_set():
            time.sleep(0.02)
            while (stamp_s := start_s + sent / 100) < pylsl.local_clock():
                if sent % 200 < 190:
                    outlet.push_sample(random.normal(0, 15, len(labels)), stamp_s)
                sent += 1

    (thread := threading.Thread(target=send)).start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


@pytest.mark.long
def test_a_live_streams_losses_are_found_and_the_page_names_nobody(user, tmp_path):
    name = f"UN-{uuid.uuid4().hex}"
    with lossy_stream(name, ["Cz", "Erika", "Mustermann"]):
        user.add_patient("Erika Mustermann")
        user.click("Search")
        user.until(lambda: user.bedside.engine.streams)
        user.choose("EEG stream", name)
        user.click("Connect", "First-contact check", "Start", "Continue")
        user.see("Lost since connecting")
        user.see("needs an electrode on the forehead")
        assert not user.button("Start")
        user.click(*["Skip"] * 5)
        page = saved_page(user, tmp_path / "check.txt")
    assert "✔ Passed: Sample rate." in page
    assert "✖ To mend: Lost samples." in page
    assert "– Not checked: 5" in page
    assert "lsl, 100 Hz: Cz ? ?" in page
    private = (name, "Mustermann", "SIMULATED", str(tmp_path), socket.gethostname(), getpass.getuser())
    assert [each for each in private if each in page.split() or (len(each) > 6 and each in page)] == []
