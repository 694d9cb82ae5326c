"""Each electrode's contact, as a grade and as advice."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from models.translation import Text, _, lazy, ngettext
from workstation.engine.usability import NO_CONTACT_KOHM
from workstation.records.settings import ImpedanceLimits

if TYPE_CHECKING:
    from models.signal.quality import SignalQuality

Grade: TypeAlias = Literal["good", "fair", "bad", "ungraded"]
"""Only EEG is graded. An input for the eyes or a muscle is `ungraded`."""

_ADVICE = {
    "flat": lazy("{channel} is flat: check its cable and add gel."),
    "clipped": lazy("{channel} is at the amplifier's limit: reseat it and let it settle."),
    "hum": lazy("{channel} picks up mains hum: add gel, and move power cables away."),
    "noise": lazy("{channel} is noisy: reseat it, and check for tense muscles."),
    "drift": lazy("{channel} is drifting: wait a minute, and check for sweat or a pulling cable."),
}


@dataclass(frozen=True)
class Contact:
    """One electrode's grade, with what to do about it."""

    channel: str
    position: tuple[float, float] | None
    grade: Grade
    kohm: float | None
    """Only ever a measured value."""
    fault: str | None
    advice: str


def judge_contact(
    channel: str,
    position: tuple[float, float] | None,
    kohm: float | None,
    quality: "SignalQuality",
    limits: ImpedanceLimits,
) -> Contact:
    """Grades a contact by the worse of its impedance and its signal, since an impedance can be old."""
    grade: Grade = "good"
    advice: Text = ""
    is_off = (kohm or 0) > max(NO_CONTACT_KOHM, 2 * limits.usable_kohm)
    if kohm is not None and kohm > limits.usable_kohm:
        grade = "bad"
        advice = (
            _("{channel} has no contact: add gel.") if is_off else _("{channel} has poor contact: add gel.")
        )
    elif quality.fault:
        grade = "bad" if quality.severe else "fair"
        advice = _ADVICE[quality.fault]
    elif kohm is not None and kohm > limits.good_kohm:
        grade = "fair"
        advice = _("{channel} could be better: part the hair and work the gel in.")
    return Contact(channel, position, grade, kohm, quality.fault, advice.format(channel=channel))


def needing_attention(contacts: Sequence[Contact], left_out: Collection[str]) -> list[Contact]:
    """Returns the contacts in use that are not good, worst first."""
    return sorted(
        (contact for contact in contacts if contact.grade != "good" and contact.channel not in left_out),
        key=lambda contact: contact.grade != "bad",
    )


def summary(contacts: Sequence[Contact], left_out: Collection[str]) -> str:
    used = sum(contact.channel not in left_out for contact in contacts)
    problems = needing_attention(contacts, left_out)
    if not used:
        return _("Every electrode is left out.")
    if not problems:
        return ngettext(
            "The electrode has good contact.", "All {count} electrodes in use have good contact.", used
        ).format(count=used)
    if len(problems) == used > 2 and all(contact.grade == "bad" for contact in problems):
        return _("No electrode has good contact: check the reference and the ground first.")
    more = len(problems) - 1
    others = ngettext("{count} more needs attention.", "{count} more need attention.", more)
    return f"{problems[0].advice} {others.format(count=more)}" if more else problems[0].advice
