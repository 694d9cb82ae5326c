"""The progress report."""

from collections.abc import Sequence
from dataclasses import astuple
from pathlib import Path

from models.translation import _
from screens.plots.progress import ProgressPlots, StrengthPlot
from screens.reports.document import Document
from workstation.progress.history import History
from workstation.progress.rows import SESSION_COLUMNS, headline, session_row
from workstation.progress.summaries import author, message_line
from workstation.progress.ward_round import CALL_COLUMNS, PERIOD, call_row, key_figures
from workstation.protocols.registry import find_paradigm
from workstation.records.dates import local_time
from workstation.records.rows import Message, Patient


def write_progress_report(
    path: Path, patient: Patient, history: History, flags: Sequence[str], messages: Sequence[Message] | None
) -> None:
    """Writes the progress report. The patient's messages are in it only if they are given."""
    report = Document(_("Progress report"), patient)
    plots = ProgressPlots()
    latest, *earlier = history.paradigms or [""]
    shown = history.only(latest)
    report.text(headline(shown), "answer")
    report.bullets(flags)
    report.heading(find_paradigm(latest).label if latest else _("Progress"))
    report.table(("", _("Of late"), ""), map(astuple, key_figures(shown)))
    report.text(str(PERIOD), "quiet")
    plots.draw(shown)
    # The plots give up room to the flags, so that the signature stays on the first page.
    report.picture(plots, 450 - 20 * min(len(flags), 4))
    report.text(
        _(
            "Accuracy and bit rates come only from trials whose target was known, and a trial "
            "that chose nothing counts as wrong. Writing speed counts the characters that were "
            "not undone; nobody but the patient knows whether they were right."
        ),
        "quiet",
    )
    if history.movement.followed:
        report.heading(_("Strength of the movement"), new_page=True)
        report.text(history.movement.sentence)
        (strength := StrengthPlot()).draw(history.movement)
        report.picture(strength, 220)
        report.text(_("A movement comes from muscles or the eyes. It is no control by the brain."), "quiet")
    report.signature()
    for paradigm in earlier:
        report.heading(find_paradigm(paradigm).label, new_page=True)
        (plots := ProgressPlots()).draw(history.only(paradigm))
        report.picture(plots, 470)
    report.heading(_("Sessions"), new_page=True)
    report.table(SESSION_COLUMNS, map(session_row, reversed(history.sessions)))
    if history.calls:
        report.heading(_("Calls and alarms"))
        report.table(CALL_COLUMNS, map(call_row, reversed(history.calls)))
    if changes := [each for each in history.milestones if each.kind == "model"]:
        report.heading(_("Model changes"))
        report.table(
            (_("Time"), _("What")), [(local_time(each.time), each.text) for each in reversed(changes)]
        )
    if messages is not None:
        report.heading(_("Messages"))
        report.table(
            (_("Time"), _("From"), _("Message")),
            [(local_time(message.time), author(message), message_line(message)) for message in messages],
        )
    report.save(path)
