"""A head under a cap: background EEG, plus a response to whatever it is shown."""

from collections.abc import Sequence

import numpy as np

from devices.channels import position
from devices.recordings.events import EYE_MOVEMENTS, IMAGERY_TYPES, SCP_TYPES
from devices.synthetic.background import Background, eye_pattern, spread_from
from devices.synthetic.disturbances import Disturbances, rhythm_gains
from devices.synthetic.hearing import AuditoryCortex, Heard, Wave
from devices.synthetic.motor import MotorCortex
from devices.synthetic.muscles import Muscles
from devices.synthetic.profiles import Profile
from devices.synthetic.ward import Ward
from models.arrays import Floats

CAP = ("Fp1", "Fp2", "F7", "Fz", "F8", "FCz", "C3", "Cz", "C4", "CPz", "P3", "Pz", "P4", "PO7", "Oz", "PO8")
_LOOSE_KOHM = 250.0
_GELLED_KOHM = (2.0, 4.0)
_P300_UV = 8.5
_N200_UV = -6.2
_VISUAL_UV = 1.5
# Against the far lines, one beside the target scores .33 and .17 of a target in two real spellers.
_BESIDE_SHARE = 0.25
# Sideways and upward in microvolts, and the width in seconds.
_EYE_MOVEMENTS = {
    "blink": (0, 170, 0.08),
    "lookleft": (-90, 0, 0.4),
    "lookright": (90, 0, 0.4),
    "lookup": (0, 110, 0.4),
    "lookdown": (0, -90, 0.4),
}


class Head:
    """A simulated head that produces EEG. Times are seconds from its first sample."""

    def __init__(
        self,
        profile: Profile,
        seed: int | None,
        channels: Sequence[str] = CAP,
        rate_hz: float = 250.0,
        ward: Ward | None = None,
    ) -> None:
        self.profile = profile
        self.channels = tuple(channels)
        self.rate_hz = rate_hz
        self.ward = ward or Ward()
        """It can be replaced at any time, and takes effect within a second."""
        # Apart, so that being shown something does not change the background.
        streams = np.random.default_rng(seed).spawn(7)
        background, self._responses, self._contacts, motor, ears, bed, muscles = streams
        positions = np.array([position(name) for name in channels])
        self._background = Background(positions, rate_hz, background, profile.alpha_uv)
        self._motor = MotorCortex(profile, positions, rate_hz, motor)
        self._hearing = AuditoryCortex(profile.auditory_erp, positions, ears)
        self._disturbances = Disturbances(positions, rate_hz, bed)
        self._muscles = Muscles(profile.movement, positions, rate_hz, muscles)
        self._parietal = spread_from((0.0, -0.25), 0.45, positions)
        self._occipital = np.maximum(*(spread_from((x, -0.7), 0.35, positions) for x in (-0.4, 0.4)))
        self._vertex = spread_from((0.0, 0.0), 0.4, positions)
        self._eyes = eye_pattern(positions)
        self._sideways = 2 * positions[:, 0] * spread_from((0, 0.7), 0.6, positions)
        self._resting_kohm = self._contacts.uniform(*_GELLED_KOHM, len(channels))
        self._drift = np.zeros(len(channels))
        self._ready: Floats = np.empty((0, len(channels)))
        self._waves: list[Wave] = []
        self._last_attended_s = -np.inf
        self.produced = 0

    @property
    def impedances_kohm(self) -> Floats:
        return np.asarray(self._resting_kohm * np.exp(self._drift))

    @property
    def _vigour(self) -> float:
        return 1 - self.ward.fatigue

    def anew(self, seed: int) -> "Head":
        """Returns the same head under the same cap, starting afresh with other noise."""
        head = Head(self.profile, seed, self.channels, self.rate_hz, self.ward)
        head._resting_kohm = self._resting_kohm.copy()
        # Another alpha peak would be another head, and other offsets would look like slipped electrodes.
        head._background._resonator = self._background._resonator
        head._background._offsets_uv = self._background._offsets_uv
        return head

    def worsen_contacts(self, factor: float) -> None:
        self._resting_kohm *= factor

    def set_contact(self, channel: str, good: bool) -> None:
        index = self.channels.index(channel)
        self._resting_kohm[index] = _GELLED_KOHM[0] if good else _LOOSE_KOHM

    def see_flash(self, onset_s: float, attended: bool, looked_at: bool = False) -> None:
        """Adds the response to a flash.

        `looked_at` says that the eyes rest on what has flashed, with or without attention.
        """
        if self.ward.asleep:
            return
        strength = self.profile.visual_erp
        random = self._responses
        if strength:
            self._waves.append(Wave(onset_s + 0.11, 0.02, _VISUAL_UV * self._occipital))
        if not (attended or looked_at):
            return
        # A target that follows closely on another gives a smaller response.
        size = (
            strength * random.lognormal(-0.06, 0.35) * min(1.0, 0.5 + 0.8 * (onset_s - self._last_attended_s))
        )
        self._last_attended_s = onset_s
        # The early response comes from the flash falling on the fovea. Only the P300 needs attention.
        self._waves.append(Wave(onset_s + random.normal(0.2, 0.012), 0.03, size * _N200_UV * self._occipital))
        if not attended:
            return
        size *= self._vigour
        self._waves += [
            Wave(onset_s + random.normal(0.36, 0.035), 0.06, size * _P300_UV * self._parietal),
            Wave(onset_s + random.normal(0.35, 0.04), 0.08, self.profile.eye_twitch_uv * self._eyes),
        ]

    def glimpse_flash(self, onset_s: float) -> None:
        """Adds a small response to a flash beside the attended cell, on top of what `see_flash` gives."""
        if self.ward.asleep or not (size := _BESIDE_SHARE * self.profile.visual_erp):
            return
        self._waves += [
            Wave(onset_s + 0.2, 0.03, size * _N200_UV * self._occipital),
            Wave(onset_s + 0.36, 0.06, size * self._vigour * _P300_UV * self._parietal),
        ]

    def hear(self, sound: Heard, attended: bool, listening: bool) -> None:
        if self.ward.asleep:
            attended = listening = False
        self._waves += self._hearing.respond(sound, attended, listening, self._vigour)
        if attended and self.profile.eye_twitch_uv:
            peak_s = sound.onset_s + self._responses.normal(0.35, 0.04)
            self._waves.append(Wave(peak_s, 0.08, self.profile.eye_twitch_uv * self._eyes))

    def meet_cue(self, classes: Sequence[str], onset_s: float, duration_s: float) -> None:
        """Adds the ward's drift to a task period that begins, whether or not anything is done in it."""
        if not self.ward.drift or len(classes) != 2:
            return
        for task, share in zip(classes, (-self.ward.drift, self.ward.drift), strict=True):
            if task in SCP_TYPES:
                shift_uv = share * _sign_of(task) * self.profile.scp_uv * self._vertex
                self._waves.append(Wave(onset_s + 1.3, 0.55, shift_uv))
            elif task in IMAGERY_TYPES:
                self._motor.lean(task, onset_s, duration_s, share)

    def perform(self, task: str, onset_s: float, duration_s: float) -> None:
        if self.ward.asleep:
            return
        if task in SCP_TYPES:
            self._shift(task, onset_s)
        elif task in IMAGERY_TYPES:
            self._motor.imagine(task, onset_s, duration_s, self._vigour)
        elif task == "move":
            self.move(onset_s)
        elif task == "closed":
            self._background.closed_s = (onset_s, onset_s + duration_s)
        elif task in EYE_MOVEMENTS and self.profile.moves_eyes:
            sideways_uv, upward_uv, width_s = _EYE_MOVEMENTS[task]
            pattern = sideways_uv * self._sideways + upward_uv * self._eyes
            self._waves.append(Wave(onset_s + self._responses.normal(0.9, 0.05), width_s, pattern))

    def move(self, cue_s: float) -> float:
        """Tries to make the profile's small movement in answer to a cue, and returns when the try is over."""
        return cue_s if self.ward.asleep else self._muscles.move(cue_s, self._vigour)

    def _shift(self, task: str, onset_s: float) -> None:
        sign = _sign_of(task)
        random = self._responses
        shift_uv = self._vigour * random.normal(1.0, 0.4) * self.profile.scp_uv * self._vertex
        eyes_uv = random.normal(1.0, 0.3) * self.profile.eye_twitch_uv * self._eyes
        self._waves += [
            Wave(onset_s + 1.3, 0.55, sign * (shift_uv - eyes_uv)),
            # The ball's jump evokes a peak 340 ms later, which is larger when the patient selects.
            Wave(onset_s + random.normal(1.09, 0.015), 0.04, (0.6 + 0.4 * sign) * shift_uv),
        ]

    def produce(self, count: int) -> Floats:
        """Returns the next samples, as float32 microvolts."""
        while len(self._ready) < count:
            self._drift += -self._drift / 600 + self._contacts.normal(0, 0.01, len(self._drift))
            second = self._background.next_second(self.impedances_kohm, self.ward.asleep)
            self._muscles.next_second(self.ward)
            self._ready = np.vstack([self._ready, second + self._disturbances.next_second(self.ward)])
        samples = self._ready[:count].copy()
        self._ready = self._ready[count:]
        times_s = (self.produced + np.arange(count)) / self.rate_hz
        samples += self._muscles.produce(self.produced, count)
        self.produced += count
        samples += self._motor.produce(times_s, rhythm_gains(self.ward, times_s))
        if self._waves:
            peaks_s, widths_s = np.array([(wave.peak_s, wave.width_s) for wave in self._waves]).T
            distances = (times_s[:, None] - peaks_s) / widths_s
            shapes = np.exp(-(distances**2) / 2) * (np.abs(distances) < 4)
            samples += shapes @ np.array([wave.amplitudes_uv for wave in self._waves])
        self._waves = [w for w in self._waves if w.peak_s + 4 * w.width_s > self.produced / self.rate_hz]
        return samples.astype(np.float32)


def _sign_of(task: str) -> int:
    return 1 if task == "positivity" else -1
