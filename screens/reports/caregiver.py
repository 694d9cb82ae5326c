"""One page for this patient's caregivers, to hang beside the bed."""

from pathlib import Path

from devices.channels import position
from models.translation import _
from screens.plots.contact_map import ContactMap
from screens.reports.document import Document
from workstation.live.contacts import Contact
from workstation.progress.summaries import help_time
from workstation.protocols.registry import find_paradigm
from workstation.records.prescription import Prescription
from workstation.records.rows import ModelRecord, Patient
from workstation.records.settings import Settings
from workstation.sessions.preparation import fallback_step, leads_of, steps_beside_the_cap, switch_step


def write_caregiver_sheet(
    path: Path, patient: Patient, prescription: Prescription, settings: Settings, model: ModelRecord | None
) -> None:
    sheet, spec = Document(_("For the caregiver"), patient), find_paradigm(prescription.paradigm)
    sheet.text(str(spec.description), "answer")
    sheet.heading(_("Each morning"))
    sheet.steps(_morning(patient, prescription, settings))
    if fallback := fallback_step(prescription, settings):
        sheet.text(fallback)
    if spec.needs_eeg:
        head = ContactMap(names_only=True)
        head.show_contacts(
            [Contact(name, position(name), "good", None, None, "") for name in prescription.cap], (), ""
        )
        head.show_leads(leads_of(prescription))
        sheet.picture(head, 330)
    sheet.heading(_("If something happens"))
    sheet.table((_("You see or want"), _("Do this")), _remedies(prescription, settings))
    caution = _("This does not replace a nurse call.")
    sheet.text(f"{help_time(model)} {caution}".strip())
    sheet.save(path, most_pages=1)


def _morning(patient: Patient, prescription: Prescription, settings: Settings) -> list[str]:
    spec, steps = find_paradigm(prescription.paradigm), []
    if spec.needs_eeg:
        steps.append(_("Put on the cap as in the picture, with gel in each electrode, and switch it on."))
    steps += steps_beside_the_cap(prescription.paradigm, settings)
    if not (spec.goes_by_ear(settings) or spec.speaks_cues(settings) or patient.vision == "none"):
        steps.append(_("Turn the screen so that the patient sees all of it."))
    steps.append(_("Open BCI Workstation, read the note and the requests, and press Start."))
    steps.append(
        _("Make sure that you hear the test of the alarm, and stay while the patient does the short check.")
        if spec.needs_eeg
        else _("Make sure that you hear the test of the alarm, and stay until the patient has pressed.")
    )
    return [*steps, _("To end, tell the patient, press Finish, and leave a note for whoever comes next.")]


def _remedies(prescription: Prescription, settings: Settings) -> list[tuple[str, str]]:
    if switch_step(prescription.paradigm, settings):
        pause = _("Press Pause. The window says whether they can still call with the switch.")
        night = _("Under Night, press Start the night. See that the switch is plugged in and cannot slip.")
    else:
        pause = _("Press Pause. Meanwhile they cannot call for help.")
        night = _("Under Night, press Start the night. Test a call finds how faint it can be.")
    return [
        (
            _("The alarm rings"),
            _("Go to the patient and press Acknowledge. After a call, stay: they will say what they need."),
        ),
        (_("To ask or tell something"), _("Type it, and press Ask yes or no, Offer choices or Just tell.")),
        (_("What is still to be done"), _("Open To do, and tick off what you have done.")),
        (_("To wash or move the patient"), pause),
        (_("To sleep"), night),
        (_("A message that surprises you"), _("The program can be wrong. Ask back before you act.")),
        (_("The computer fails"), _("Stay with the patient, and use the sheet “How to talk with me”.")),
        (_("It does not work"), prescription.clinic or _("Call the clinic.")),
    ]
