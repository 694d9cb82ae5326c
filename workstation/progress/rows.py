"""Progress in words, for the dashboard and the report alike."""

from models.evidence.proportions import wilson_interval
from models.translation import _, decimal, lazy
from workstation.progress.history import History, SessionFigures, accuracy_with
from workstation.progress.ward_round import hours_text
from workstation.protocols.registry import find_paradigm
from workstation.records.dates import local_time
from workstation.records.rows import ModelRecord

SESSION_COLUMNS = (
    lazy("Session"),
    lazy("Trials right"),
    lazy("Characters a minute"),
    lazy("Use"),
    lazy("Comfort"),
    lazy("Note"),
)
MODEL_COLUMNS = (
    lazy("Model"),
    lazy("Trained"),
    lazy("Paradigm"),
    lazy("Verdict"),
    lazy("AUC (0.5 to 1)"),
    lazy("Channels"),
    lazy("Right in tests"),
)


def headline(history: History) -> str:
    right, asked = history.accuracy.right, history.accuracy.asked
    if not asked:
        return _("There are no trials with known targets yet, so there is no accuracy to show.")
    low, high = wilson_interval(right, asked)
    return _(
        "In the latest tests, {right} of {asked} known trials were right (likely range {low:.0%} to "
        "{high:.0%})."
    ).format(right=right, asked=asked, low=low, high=high)


def session_row(each: SessionFigures) -> tuple[str, ...]:
    by_eeg, by_switch = each.characters_per_minute, each.switch_characters_per_minute
    speeds = [] if by_eeg is None else [decimal(by_eeg, ".1f")]
    speeds += [] if by_switch is None else [_("{rate:.1f} by switch").format(rate=by_switch)]
    if (by_movement := each.movement_characters_per_minute) is not None:
        speeds.append(_("{rate:.1f} by movement").format(rate=by_movement))
    right = f"{each.correct} / {each.known}" if each.known else "–"
    if each.tested_by == "movement":
        right = _("{right} by movement").format(right=right)
    return (
        local_time(each.session.started),
        right,
        "; ".join(speeds) or "–",
        hours_text(each.hours) if each.hours else "–",
        str(each.session.comfort or "–"),
        each.session.note,
    )


def model_title(model: ModelRecord, free_use: set[str]) -> str:
    """Names a version and says how it came about. `free_use` holds the ids of the patient's free runs."""
    if model.result.is_search:
        return _("Model {version} (comparison)").format(version=model.version)
    if free_use.intersection(model.run_ids):
        return _("Model {version} (from messages)").format(version=model.version)
    if model.adapted_from:
        return _("Model {version} (adapted)").format(version=model.version)
    return _("Model {version}").format(version=model.version)


def model_row(model: ModelRecord, history: History, in_use: bool) -> tuple[str, ...]:
    right, asked = accuracy_with(model, history)
    parent = history.versions.get(model.adapted_from or "")
    lost = sorted(set(parent.channels) - set(model.channels)) if parent else []
    spec = find_paradigm(model.paradigm)
    clear = _("A movement") if spec.scans else _("A response") if spec.measures_only else _("Control")
    verdicts = {"control": clear, "weak": _("Weak"), "none": _("None")}
    verdict = verdicts[model.result.verdict]
    auc = decimal(model.result.auc, ".2f")
    if model.result.is_search:
        # Its figures are those of a mixture of flashes that the patient will never see.
        verdict = _("Comparison")
        auc = "–"
    elif parent is not None and parent.result == model.result:
        auc = _("{auc:.2f} before adapting").format(auc=model.result.auc)
    return (
        f"{model.version} ✔" if in_use else str(model.version),
        local_time(model.created),
        spec.label,
        verdict,
        auc,
        _("{count}, without {lost}").format(count=len(model.channels), lost=" ".join(lost))
        if lost
        else str(len(model.channels)),
        f"{right} / {asked}" if asked else "–",
    )
