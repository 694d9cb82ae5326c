"""Sends a recording over LSL with its markers, as an amplifier and a stimulus program would."""

import time
import uuid
from dataclasses import replace

import numpy as np

from devices.amplifiers.lsl_library import pylsl
from devices.amplifiers.replay import ReplayAmplifier
from devices.recordings.markers import encode_marker
from devices.recordings.recording import Recording

_STEP_S = 0.02
_DRAIN_S = 1.0


def send_recording(recording: Recording, name: str, speed: float, lead_in_s: float) -> None:
    """Streams a recording once a program listens.

    For `lead_in_s` it first plays the recording backwards, without markers.
    """
    source = uuid.uuid4().hex[:8]
    montage, rate_hz = recording.montage, recording.rate_hz
    description = pylsl.StreamInfo(name, "EEG", len(montage.names), rate_hz, "float32", source)
    description.desc().append_child_value("simulated", str(recording.simulated).lower())
    channels = description.desc().append_child("channels")
    for label, kind in zip(montage.names, montage.kinds, strict=True):
        channel = channels.append_child("channel")
        channel.append_child_value("label", label)
        channel.append_child_value("type", "MISC" if kind == "other" else kind.upper())
        channel.append_child_value("unit", "" if kind == "other" else "microvolts")
    markers = pylsl.StreamOutlet(
        pylsl.StreamInfo(f"{name} markers", "Markers", 1, 0, "string", f"{source}-m")
    )
    eeg = pylsl.StreamOutlet(description)
    while not eeg.wait_for_consumers(0.5):
        pass
    start_s = pylsl.local_clock()
    sent = 0

    def play(part: Recording, pace: float) -> None:
        nonlocal sent
        samples_wanted = len(part.samples)
        replay = ReplayAmplifier(part)
        began_s = time.perf_counter()
        first = sent
        origin_s = start_s + first / rate_hz
        replay.read(0.0)
        while sent - first < samples_wanted:
            time.sleep(_STEP_S)
            chunk = replay.read(min((time.perf_counter() - began_s) * pace, (samples_wanted + 0.5) / rate_hz))
            for event in chunk.events:
                markers.push_sample([encode_marker(event)], origin_s + event.onset_s)
            if len(chunk.samples):
                eeg.push_chunk(np.ascontiguousarray(chunk.samples), origin_s + chunk.times_s[-1])
                sent += len(chunk.samples)

    # Played forwards, the start would come twice and be taken for a stuck amplifier.
    count = round(lead_in_s * rate_hz)
    lead_in = np.pad(recording.samples[: count + 1], ((count, 0), (0, 0)), "reflect")[:count]
    play(replace(recording, samples=lead_in, events=()), 1.0)
    play(recording, speed)
    time.sleep(_DRAIN_S)
