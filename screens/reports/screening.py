"""The screening report for the patient's file."""

from pathlib import Path

from models.translation import _, lazy
from screens.plots.screening import PicturePlot, ScreeningChart
from screens.reports.document import Document
from workstation.protocols.registry import find_paradigm
from workstation.records.dates import local_time
from workstation.records.rows import Patient
from workstation.records.screening import Screening
from workstation.screening.findings import (
    ERROR_RATE,
    MOVEMENT_ERROR_RATE,
    figures_of,
    finding_of,
    is_movement,
    state_of,
    tests_in,
)
from workstation.screening.recommendation import Recommendation, aid_text, rate_text, ratings_text, recommend

CANDIDATE_COLUMNS = (lazy("Paradigm"), lazy("Characters a minute"), lazy("Why"), lazy("The patient's view"))
_PICTURES_A_PAGE = 4


def candidate_rows(screening: Screening, advice: Recommendation) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [
        (find_paradigm(each.block.kind).label, rate_text(each.rate), each.reason, ratings_text(each.block))
        for each in advice.candidates
    ]
    if screening.aid or screening.aid_per_minute is not None:
        rows.append(
            (
                _("Present aid: {aid}").format(aid=screening.aid),
                aid_text(screening),
                _("As entered by the clinician."),
                "",
            )
        )
    return rows


def write_screening_report(path: Path, patient: Patient, screening: Screening) -> None:
    report = Document(_("Screening report"), patient)
    advice = recommend(screening)
    report.text(_("Begun on {local_time}.").format(local_time=local_time(screening.started)), "quiet")
    report.text(advice.sentence, "answer")
    if tried := {block.kind for block in screening.blocks if block.run_ids}:
        (chart := ScreeningChart()).draw(screening)
        report.picture(chart, min(190, 80 + 16 * len(tried)))
    if rows := candidate_rows(screening, advice):
        report.table(CANDIDATE_COLUMNS, rows)
    if advice.next_steps:
        report.heading(_("Next steps"))
        report.bullets(advice.next_steps)
    report.heading(_("What was tried"))
    findings = [(block, finding_of(block, screening)) for block in screening.blocks]
    report.table(
        (_("Block"), _("Finding"), _("The patient's view")),
        [
            (find_paradigm(block.kind).label, state_of(block, finding), ratings_text(block))
            for block, finding in findings
        ],
    )
    report.heading(_("Method"))
    report.text(
        _(
            "Every figure comes from trials that the decoder had not seen. The error rate of "
            "{error_rate:.0%} is shared among {tests_in} tests, and within each among its looks. "
            "Rates are forecasts, not measurements: the real speller was fed scores with the "
            "measured AUC. Their range goes with the 90 % interval of that AUC. A screening that "
            "finds nothing is no evidence that the patient is unaware."
        ).format(error_rate=ERROR_RATE, tests_in=tests_in(screening)),
        "quiet",
    )
    if any(is_movement(block) and block.run_ids for block in screening.blocks):
        report.text(
            _(
                "A small movement comes from muscles or the eyes, and is no control by the brain. It is "
                "tested apart, at {error_rate:.1%}, which keeps the whole within its error rate. Its rate is "
                "forecast by scanning, and its range goes with the 90 % interval of the share of hits."
            ).format(error_rate=MOVEMENT_ERROR_RATE),
            "quiet",
        )
    report.signature()
    drawn = [
        (block, finding, finding.look.picture)
        for block, finding in findings
        if finding.look and finding.look.picture
    ]
    for place, (block, finding, picture) in enumerate(drawn):
        report.heading(find_paradigm(block.kind).label, new_page=place % _PICTURES_A_PAGE == 0)
        report.text(f"{finding.sentence} {figures_of(finding)}")
        plot = PicturePlot()
        plot.draw(picture)
        report.picture(plot, 170)
    report.save(path)
