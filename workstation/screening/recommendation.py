"""Which paradigms to go on with, best first, and what to do if there is none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from models.translation import _, decimal
from workstation.protocols.registry import PARADIGMS, find_paradigm
from workstation.records.screening import Block, Outcome, Rate, Screening
from workstation.screening.blocks import block_of
from workstation.screening.findings import figures_of, finding_of, is_movement, is_open


@dataclass(frozen=True)
class Candidate:
    """A paradigm that showed a signal, with its forecast."""

    block: Block
    rate: Rate
    reason: str
    weak: bool = False
    """By EEG, it begins with the small board."""


@dataclass(frozen=True)
class Recommendation:
    """A screening's answer."""

    sentence: str
    candidates: list[Candidate]
    next_steps: list[str]
    leads: tuple[Block, ...] = ()
    """Without a candidate: the blocks that are worth more data, best first. Chance makes leads too."""
    try_movement: bool = False
    """Nothing is recommended, but the eyes have followed a cue, so a glance may well work."""


def rate_text(rate: Rate) -> str:
    return _("{likely} ({low} to {high})").format(
        likely=_short(rate.likely), low=_short(rate.low), high=_short(rate.high)
    )


def ratings_text(block: Block) -> str:
    parts = [
        _("Tiring: {tiring} of 5.").format(tiring=block.tiring) if block.tiring else "",
        _("Clear: {clear} of 5.").format(clear=block.clear) if block.clear else "",
        _("Preferred.") if block.preferred else "",
    ]
    return " ".join(filter(None, parts)) or _("Not rated.")


def aid_text(screening: Screening) -> str:
    return _("Not measured.") if screening.aid_per_minute is None else _short(screening.aid_per_minute)


def _short(rate: float) -> str:
    return decimal(rate, f".{int(rate < 10)}f")


def recommend(screening: Screening) -> Recommendation:
    findings = [(block, finding_of(block, screening)) for block in screening.blocks if block.run_ids]
    shown: dict[str, Candidate] = {}
    looked = [(finding.look, block, finding) for block, finding in findings if finding.look]
    for look, block, finding in sorted(looked, key=lambda each: each[0].time):
        if finding.outcome == "movement" and look.rate:
            shown[block.kind] = Candidate(block, look.rate, f"{figures_of(finding)} {finding.sentence}")
        elif finding.outcome == "control" and look.rate:
            reason = f"{figures_of(finding)} {'' if look.eyes_checked else finding.sentence}".strip()
            shown[block.kind] = Candidate(block, look.rate, reason)
        elif finding.outcome == "weak" and look.rate and (block.kind not in shown or shown[block.kind].weak):
            shown[block.kind] = Candidate(block, look.rate, f"{figures_of(finding)} {finding.sentence}", True)
        elif finding.outcome == "eyes":
            shown.pop(block.kind, None)
        elif finding.outcome in ("weak", "none") and (earlier := shown.get(block.kind)):
            shown[block.kind] = replace(
                earlier, reason=earlier.reason + (" " + _("A repeat did not confirm it."))
            )
    candidates = sorted(shown.values(), key=lambda candidate: (candidate.weak, -candidate.rate.likely))
    outcomes = {block.kind: finding.outcome for block, finding in findings if block_of(block.kind).tests}
    by_brain = {kind: outcome for kind, outcome in outcomes.items() if not find_paradigm(kind).scans}
    unclear = [kind for kind, outcome in by_brain.items() if outcome in ("too little", "too noisy")]
    unfinished = any(block_of(block.kind).tests and is_open(block, screening) for block in screening.blocks)
    if candidates:
        best = candidates[0]
        sentence = (
            _("Best so far: {title}.").format(title=find_paradigm(best.block.kind).label)
            if unfinished
            else _("Recommended: {title}.").format(title=find_paradigm(best.block.kind).label)
        )
        sentence += " " + _("Forecast characters a minute: {rate_text}.").format(
            rate_text=rate_text(best.rate)
        )
        if is_movement(best.block):
            sentence += " " + _("A movement is no control by the brain.")
        elif best.weak:
            sentence += " " + _(
                "The signal is weak: the small board comes first, and the speller after copy tasks."
            )
    elif unfinished:
        sentence = _("The screening is not finished, so there is no answer yet.")
    elif all(kind in unclear or find_paradigm(kind).measures_only for kind in by_brain):
        sentence = _("There is too little usable data to tell. This is not a finding about the patient.")
    else:
        sentence = _("No reliable control was found today. That says nothing about the patient's awareness.")
        if unclear:
            sentence += " " + _("Some blocks had too little usable data to tell.")
    steps = _next_steps(screening, candidates, outcomes, unfinished)
    leads = [(look.p_value, block) for look, block, finding in looked if finding.lead]
    try_movement = not (candidates or unfinished) and "eyes" in outcomes.values()
    if candidates or unfinished or try_movement or not leads:
        return Recommendation(sentence, candidates, steps, try_movement=try_movement)
    lead, *further = (block for _p_value, block in sorted(leads, key=lambda each: each[0]))
    more = _("{block}: this is worth more data. Calibrate with it; the Result page says how much is needed.")
    tries = [more.format(block=find_paradigm(lead.kind).label)]
    if further:
        titles = ", ".join(find_paradigm(block.kind).label for block in further)
        tries.append(_("If that shows nothing, calibrate with: {blocks}.").format(blocks=titles))
    return Recommendation(sentence, [], [*tries, *steps], (lead, *further))


def _next_steps(
    screening: Screening, candidates: Sequence[Candidate], outcomes: Mapping[str, Outcome], unfinished: bool
) -> list[str]:
    steps = []
    if candidates:
        steps.append(
            _("Calibrate, and let the patient try writing. A forecast from so few trials may be high.")
            if is_movement(candidates[0].block)
            else _(
                "Calibrate, and confirm the forecast by copy spelling. A forecast from so few trials "
                "may be high."
            )
        )
        if (screening.aid_per_minute or 0.0) >= candidates[0].rate.likely:
            steps.append(
                _("The present aid is at least as fast. Keep it, and have this ready in case it fails.")
            )
    moves = any(is_movement(candidate.block) for candidate in candidates)
    by_brain = [candidate.block for candidate in candidates if not is_movement(candidate.block)]
    if moves and by_brain:
        steps.append(
            _("A movement can fade. Calibrate this too, as its fallback: {block}.").format(
                block=find_paradigm(by_brain[0].kind).label
            )
        )
    elif moves and not unfinished and all(find_paradigm(kind).scans for kind in outcomes):
        steps.append(_("The brain was not tested. A movement can fade, so screen the brain on another day."))
    elif moves and not unfinished:
        steps.append(
            _(
                "No control by the brain was shown today. A movement can fade, so follow it on the "
                "Progress page, and screen again on another day."
            )
        )
    advice = {
        "too noisy": _("{block}: check the electrodes, and repeat."),
        "too little": _("{block}: record more before you conclude anything."),
        "weak": _("{block}: there is a weak response, which a full calibration or practice may strengthen."),
        "eyes": (
            _("{block}: the eyes follow the cue. To test the brain, repeat with the eyes still.")
            if moves
            else _(
                "{block}: the eyes follow the cue. Try a glance as a small movement, or repeat with "
                "the eyes still."
            )
        ),
    }
    advised: dict[str, list[str]] = {}
    for kind, outcome in outcomes.items():
        if outcome in advice and all(candidate.block.kind != kind for candidate in candidates):
            advised.setdefault(advice[outcome], []).append(find_paradigm(kind).label)
    steps += [sentence.format(block=", ".join(titles)) for sentence, titles in advised.items()]
    if candidates or unfinished:
        return steps
    steps += [
        str(block_of(kind).after_response) for kind, outcome in outcomes.items() if outcome == "response"
    ]
    if any(find_paradigm(kind).scans and outcome == "none" for kind, outcome in outcomes.items()):
        steps.append(_("If a movement may come late, repeat its block with more time."))
    return [
        *steps,
        _(
            "Screen again on another day and at another hour. Sleep, pain and medication change "
            "these signals."
        ),
        *(str(spec.screening.last_resort) for spec in PARADIGMS.values() if spec.screening.last_resort),
    ]
