"""The first-contact check: its steps, what each has found, and the page that can be sent on."""

import platform
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Literal, TypeAlias, get_args

from devices.amplifiers.freshness import FLAT
from devices.channels import site_of
from devices.losses import rate_warnings
from models.errors import InputError
from models.translation import _, lazy
from workstation import __version__
from workstation.calibration import cap_check
from workstation.live.contacts import Contact
from workstation.live.messages.display_and_sound import UseSound
from workstation.live.messages.to_engine import StopRun, TakeStretch
from workstation.live.messages.to_window import EngineDied, Refused, StretchTaken, TimingState
from workstation.records.first_contact import Finding, Outcome, Stretch
from workstation.sessions.bedside import Bedside
from workstation.store.computer.amplifier_setup import AmplifierSetup, Timing

Step: TypeAlias = Literal["open", "blink", "closed", "screen", "sound", "alarm", "result"]
STEPS: tuple[Step, ...] = get_args(Step)

_PARTS = {
    "rate": lazy("Sample rate"),
    "lost": lazy("Lost samples"),
    "contact": lazy("Electrodes"),
    "unit": lazy("Unit"),
    "blink": lazy("Channel order, by blinks"),
    "closed": lazy("Channel order, by closed eyes"),
    "screen": lazy("The screen's delay"),
    "sound": lazy("The sound's delay"),
    "alarm": lazy("The alarm"),
}
_MOST_LOST = 0.01
_LISTED = 6


class FirstContact:
    """Leads through the steps. A part counts as not checked until its step has been done in this check."""

    def __init__(self, bedside: Bedside) -> None:
        if not (bedside.engine.amplifier and bedside.engine.choice):
            raise InputError(_("Connect an amplifier first, on the Amplifier page."))
        bedside.require_idle()
        self._bedside = bedside
        self._info = bedside.engine.amplifier
        self._choice = bedside.engine.choice
        self.step: Step = STEPS[0]
        self.progress: float | None = None
        """Of the stretch that is being taken, if one is."""
        self.ringing = False
        self.problem = ""
        self._stretches: dict[str, Stretch] = {}
        self._found: dict[str, Finding] = {}
        self._measured: dict[str, Timing | None] = {}

    def move(self, by: int) -> None:
        self.stop()
        self.step = STEPS[STEPS.index(self.step) + by]
        self.problem = ""

    def stop(self) -> None:
        if self.progress is not None:
            self._bedside.engine.send(StopRun())
        if self.ringing:
            self._bedside.alarm.confirm_test()
        self.progress = None
        self.ringing = False

    def start(self) -> None:
        """Takes this step's stretch of EEG, or rings the alarm."""
        bedside = self._bedside
        self.problem = ""
        if self.step in ("open", "blink", "closed"):
            bedside.engine.send(TakeStretch(self.step, UseSound(bedside.chart.settings.sound)))
            self.progress = 0.0
        elif bedside.alarm.unanswered:
            self.problem = bedside.at_stake
        else:
            bedside.alarm.use(bedside.chart.settings)
            bedside.alarm.test()
            self.ringing = True

    def answer(self, heard: bool) -> None:
        """Takes a person's word on the alarm that is ringing."""
        if not heard:
            advice = _("It was not heard. Check the loudspeaker, its volume and the system's output.")
            self._found["alarm"] = Finding(Outcome.MEND, advice)
        else:
            self._found["alarm"] = Finding(Outcome.PASSED, _("It was heard."))
            self._doubt_alarm()
        self.stop()

    def judge_delay(self) -> None:
        """Judges the delay that this step has measured, if any, by the correction that is now stored."""
        if self.step in self._measured:
            output = self._bedside.chart.settings.sound.headphones if self.step == "sound" else None
            stored = AmplifierSetup.load(self._bedside.store.folder).timing(self._choice, output)
            self._found[self.step] = _judge_timing(self._measured[self.step], stored)

    def take(self, news: object) -> None:
        match news:
            case TimingState(progress) if self.progress is not None and progress is not None:
                self.progress = progress
            case TimingState(None) if self.step in ("screen", "sound") and (news.timing or news.problem):
                self._measured[self.step] = news.timing
                self.judge_delay()
            # The end of a stopped stretch can arrive after the next one has begun.
            case StretchTaken(stretch) if stretch and stretch.task == self.step:
                self.progress = None
                self._judge(stretch)
            case Refused(TakeStretch()) | EngineDied():
                self.progress, self.problem = None, self._bedside.problem

    @property
    def obstacle(self) -> str:
        """Says why this step cannot be done, or nothing."""
        return self._obstacle(self.step)

    @property
    def is_done(self) -> bool:
        return ("rate" if self.step == "open" else self.step) in self._found

    @property
    def remarks(self) -> list[str]:
        """What the amplifier or the alarm says, as it is. That can hold names, so it is never saved."""
        if self.step == "alarm":
            return self._bedside.alarm.warnings()
        signal = self._bedside.engine.signal
        return list(filter(None, [signal.fault, *self._info.warnings, *signal.remarks]))

    @property
    def findings(self) -> dict[str, Finding]:
        """Returns by title those of this step or, at the end, all."""
        self._doubt_alarm()
        if self.step == "result":
            parts = list(_PARTS)
        else:
            parts = ["rate", "lost", "contact", "unit"] if self.step == "open" else [self.step]
            parts = [part for part in parts if part in self._found]
        return {
            str(_PARTS[part]): self._found.get(part) or Finding(Outcome.NOT_CHECKED, self._obstacle(part))
            for part in parts
        }

    @property
    def summary(self) -> str:
        outcomes = [finding.outcome for finding in self.findings.values()]
        return "    ".join(f"{each.title}: {outcomes.count(each)}" for each in Outcome if each in outcomes)

    @property
    def simulation_note(self) -> str:
        return _("SIMULATED: this says nothing about a real amplifier.") if self._info.simulated else ""

    def save(self, path: Path) -> None:
        """Writes the result. A stream's name can hold a serial number, so only a board's type is named."""
        info, choice = self._info, self._choice
        source = f"BrainFlow {choice.address}" if choice.kind == "brainflow" else choice.kind
        sites = " ".join(site_of(name) or "?" for name in info.montage.eeg)
        lines = [
            f"BCI Workstation {__version__}: " + _("First-contact check") + f", {date.today()}",
            f"{platform.system()} {platform.release()}, Python {platform.python_version()}",
            f"{source}, {info.rate_hz:g} Hz: {sites}",
            *filter(None, [self.simulation_note]),
            "",
            self.summary,
            "",
            *(f"{each.outcome.title}: {part}. {each.reason}".strip() for part, each in self.findings.items()),
        ]
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")

    def _doubt_alarm(self) -> None:
        """Withdraws a pass on any fault. Another room's server may fail long after the siren was heard."""
        found = self._found.get("alarm")
        if found and found.outcome is Outcome.PASSED and self._bedside.alarm.warnings():
            advice = _("It was heard, but the program reports a fault of the alarm.")
            self._found["alarm"] = Finding(Outcome.UNCLEAR, advice)

    def _obstacle(self, part: str) -> str:
        if part == "blink":
            return cap_check.lacks_for_blinks(self._info.montage.eeg)
        if part != "closed":
            return ""
        first = "" if "open" in self._stretches else _("This needs the first step, with the eyes open.")
        return cap_check.lacks_for_alpha(self._info.montage.eeg) or first

    def _judge(self, stretch: Stretch) -> None:
        found, taken = self._found, self._stretches
        rate_hz = self._info.rate_hz
        channels = self._info.montage.eeg
        taken[stretch.task] = stretch
        if stretch.task == "open":
            found["contact"] = _judge_contacts(self._bedside.engine.signal.contacts)
            found["unit"] = cap_check.judge_unit(stretch.microvolts, rate_hz)
        elif stretch.task == "blink":
            found["blink"] = cap_check.judge_blinks(stretch.microvolts, rate_hz, channels)
        if stretch.task != "blink" and {"open", "closed"} <= set(taken):
            opened = taken["open"].microvolts
            closed = taken["closed"].microvolts
            found["closed"] = cap_check.judge_alpha(opened, closed, rate_hz, channels)
        found["rate"], found["lost"] = _judge_stream(list(taken.values()), rate_hz)


def _judge_stream(stretches: Sequence[Stretch], rate_hz: float) -> tuple[Finding, Finding]:
    """Judges the rate and the losses, each by the worst stretch."""
    flat = str(FLAT) if any(each.flat for each in stretches) else ""
    rates_hz = [each.arriving_hz for each in stretches if each.arriving_hz]
    if len(rates_hz) < len(stretches):
        broken = _("The signal broke off. Check the battery, and the cable or radio link.")
        return Finding(Outcome.UNCLEAR, str(cap_check.TOO_LITTLE)), Finding(Outcome.MEND, flat or broken)
    worst_hz = max(rates_hz, key=lambda each: abs(each - rate_hz))
    said = _("{true_hz:.1f} Hz arrive, and {rate_hz:g} Hz are stated.").format(
        true_hz=worst_hz, rate_hz=rate_hz
    )
    rate = Finding(Outcome.PASSED, said)
    if rate_warnings(rate_hz, worst_hz):
        rate = Finding(Outcome.MEND, said + " " + _("Check the rate in the amplifier's program."))
    elif burst_s := max(each.burst_s for each in stretches):
        bursts = _("The samples come in bursts of {seconds:.1f} s, which delays choices and feedback.")
        rate = Finding(Outcome.MEND, f"{said} {bursts.format(seconds=burst_s)}")
    share = max(each.lost_share for each in stretches)
    said = _("{share:.2%} were lost.").format(share=share)
    if share <= _MOST_LOST:
        return rate, Finding(Outcome.PASSED, said)
    advice = flat or _("Bring the receiver closer, or try another cable.")
    return rate, Finding(Outcome.MEND, f"{said} {advice}")


def _judge_contacts(contacts: Sequence[Contact]) -> Finding:
    if not contacts:
        return Finding(Outcome.UNCLEAR, str(cap_check.TOO_LITTLE))
    bad = [site_of(each.channel) or str(n) for n, each in enumerate(contacts, 1) if each.grade == "bad"]
    if not bad:
        return Finding(Outcome.PASSED, _("All have a usable contact."))
    sites = ", ".join(bad[:_LISTED]) + ("…" if len(bad) > _LISTED else "")
    return Finding(Outcome.MEND, _("Poor contact at {sites}. See the Electrodes page.").format(sites=sites))


def _judge_timing(timing: Timing | None, stored: Timing | None) -> Finding:
    if not timing:
        return Finding(Outcome.UNCLEAR, _("The sensor showed too few stimuli. Check it and its input."))
    said = _("Delay {delay_ms:.0f} ms, jitter {jitter_ms:.1f} ms.").format(
        delay_ms=1000 * timing.delay_s, jitter_ms=1000 * timing.jitter_s
    )
    if timing.is_steady and timing == stored:
        return Finding(Outcome.PASSED, said)
    if timing.is_steady:
        advice = _("The correction was not saved. Repeat this step, and press Save.")
        return Finding(Outcome.MEND, f"{said} {advice}")
    advice = _("That jitter blurs the responses. Close other programs, and use cables in place of radio.")
    return Finding(Outcome.MEND, f"{said} {advice}")
