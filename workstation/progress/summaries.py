"""Runs and patients in words."""

import math
from collections.abc import Sequence

from devices.recordings.events import TRIAL_TYPES
from models.evidence.bitrate import wolpaw_bits
from models.evidence.proportions import guessing_p
from models.language.folders import DEFAULT_LANGUAGE, LANGUAGES
from models.translation import _, current_language, lazy, ngettext
from paradigms.applications.known_questions import check_passed
from paradigms.symbols import label_of
from paradigms.wording import wording
from workstation.engine.presenter import LATE_S
from workstation.protocols.registry import PARADIGMS, find_paradigm
from workstation.records.dates import local_date
from workstation.records.results import duration, p_text
from workstation.records.rows import Message, ModelRecord, Patient, RunRecord, SelectionRecord

RUN_TITLES = {
    "screening": lazy("Screening"),
    "practice": lazy("Practice"),
    "calibration": lazy("Calibration"),
    "copy": lazy("Copy task"),
    "free": lazy("Communicating"),
    "check": lazy("Yes/no check"),
    "import": lazy("Imported"),
    "replay": lazy("Replay"),
}
_LINES = {
    "told": lazy("Said to the patient: {text}"),
    "draft": lazy("{text} (unspoken)"),
    "received": lazy("A message has come from {name}."),
    "sending": lazy("To {name}: {text}"),
    "sent": lazy("The message to {name} has gone."),
    "not sent": lazy("The message to {name} may not have gone: {text}"),
    "switching": lazy("Room: {text}"),
    "switched": lazy("Done: {text}"),
    "not switched": lazy("That did not work: {text}"),
}


def message_line(message: Message) -> str:
    if message.kind == "help":
        answered = (
            _("answered at {acknowledged:%H:%M}").format(acknowledged=message.acknowledged.astimezone())
            if message.acknowledged
            else _("not answered")
        )
        return _("Called for help, {answered}").format(answered=answered)
    if message.kind == "unanswered":
        return _("{question} (no answer)").format(question=message.question or _("A spoken question"))
    if line := _LINES.get(message.kind):
        return str(line.format(name=message.question, text=message.text))
    asked = f"{message.question} → " if message.question else ""
    if message.retracted:
        return _("{asked}{text} (taken back)").format(asked=asked, text=message.text)
    if message.unheard:
        return _("{asked}{text} (✖ not heard: there was no sound)").format(asked=asked, text=message.text)
    return asked + message.text


def author(message: Message) -> str:
    """Returns whose words a line holds, or nothing if it only tells what happened."""
    if message.kind == "told":
        return _("At the bedside")
    if message.kind == "received":
        return message.question
    happened = ("unanswered", "sent", "switched", "not switched")
    return "" if message.kind in happened else _("Patient")


def check_outcome(selections: Sequence[SelectionRecord], complete: bool) -> str:
    right = sum(s.symbol == s.target for s in selections)
    asked = len(selections)
    if not complete:
        return _("The check was not finished, so yes and no are unconfirmed.")
    verdict = (
        _("Better than guessing.") if check_passed(right, asked) else _("Do not rely on yes and no today.")
    )
    return _("{right} of {asked} known answers were right. {verdict}").format(
        right=right, asked=asked, verdict=verdict
    )


def patient_title(patient: Patient) -> str:
    marked = patient.simulated and "simulated" not in patient.name.lower()
    title = (
        _("{name}, born {birth_date}").format(name=patient.name, birth_date=local_date(patient.birth_date))
        if patient.birth_date
        else patient.name
    )
    return _("{title} (simulated)").format(title=title) if marked else title


def operator_labels() -> dict[str, str]:
    """Returns the patient's labels, in the operator's language."""
    return wording(current_language() if current_language() in LANGUAGES else DEFAULT_LANGUAGE).labels


def symbol_title(symbol: str) -> str:
    return operator_labels().get(symbol) or label_of(symbol)


def kind_title(kind: str, paradigm: str) -> str:
    """Returns what a run of this kind is called in this paradigm."""
    own = PARADIGMS[paradigm].cued_practice if kind == "copy" and paradigm in PARADIGMS else ""
    return str(own or RUN_TITLES[kind])


def run_title(run: RunRecord) -> str:
    title = kind_title(run.kind, run.paradigm)
    title += f": {run.source}" if run.kind in ("import", "replay") else ""
    title += f": {find_paradigm(run.paradigm).label}" if run.kind == "screening" else ""
    return _("{title} (simulated)").format(title=title) if run.simulated else title


def run_outcome(run: RunRecord, selections: Sequence[SelectionRecord]) -> str:
    """Sums up a run in words. Accuracy comes from trials with a known target only."""
    chosen = [selection for selection in selections if selection.symbol]
    parts = []
    if known := [selection for selection in selections if selection.target]:
        right = sum(s.symbol == s.target for s in known)
        parts.append(_("{right} of {count} right").format(right=right, count=len(known)))
        if all(s.target in TRIAL_TYPES for s in known) and run.seconds:
            bits = 60 * len(known) / run.seconds * wolpaw_bits(2, right / len(known))
            parts += [p_text(guessing_p(right, len(known))), _("{bits:.1f} bits a minute").format(bits=bits)]
        elif run.right_turns:
            parts.append(
                _("{right_turns:.0%} of turns right").format(right_turns=run.right_turns / run.turns)
            )
    elif selections:
        parts.append(_("{count} chosen").format(count=len(chosen)))
    else:
        parts.append(ngettext("{count} stimulus", "{count} stimuli", run.stimuli).format(count=run.stimuli))
    if undecided := len(selections) - len(chosen):
        parts.append(_("{undecided} with nothing chosen").format(undecided=undecided))
    if chosen and run.kind != "replay" and run.seconds and len(selections) < run.stimuli / 2:
        parts.append(_("{count:.1f} selections a minute").format(count=60 * len(chosen) / run.seconds))
    if run.late_stimuli:
        late = ngettext(
            "{count} stimulus over {ms:.0f} ms late",
            "{count} stimuli over {ms:.0f} ms late",
            run.late_stimuli,
        )
        parts.append(late.format(count=run.late_stimuli, ms=1000 * LATE_S))
    # Communicating has no end but Stop.
    endings = {
        "open": _("not ended"),
        "stopped": "" if run.kind == "free" else _("stopped"),
        "failed": _("failed"),
        "interrupted": _("cut off"),
    }
    if ending := endings.get(run.status):
        parts.append(ending)
    return ", ".join(parts)


def audit_line(action: str) -> str:
    """Translates an action of the audit trail.

    An action is stored in English, where it also serves as its code.
    """
    kind = action.removesuffix(" run added")
    return _("Run added: {title}").format(title=RUN_TITLES[kind]) if kind in RUN_TITLES else _(action)


def help_time(model: ModelRecord | None) -> str:
    """Returns a sentence on how long this patient's call takes, or nothing if the model has no figure."""
    if not (model and model.forecast and model.forecast.help_s):
        return ""
    seconds = 5 * math.ceil(model.forecast.help_s / 5)
    return _("From Rest, a call for help usually takes about {time}, and sometimes longer.").format(
        time=duration(seconds)
    )
