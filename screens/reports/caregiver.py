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
from workstation.sessions.preparation import fallback_step, leads_of, steps_beside_the_cap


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
        sheet.picture(head, 320)
    sheet.heading(_("If something happens"))
    sheet.table((_("You see or want"), _("Do this")), _remedies(prescription))
    sheet.text(f"{help_time(model)} {_('This does not replace a nurse call.')}".strip())
    sheet.save(path)


def _morning(patient: Patient, prescription: Prescription, settings: Settings) -> list[str]:
    spec, steps = find_paradigm(prescription.paradigm), []
    if spec.needs_eeg:
        steps.append(_("Put on the cap as in the picture, with gel in each electrode, and switch it on."))
    steps += steps_beside_the_cap(prescription.paradigm, settings)
    if not (spec.by_ear or spec.speaks_cues(settings) or patient.vision == "none"):
        steps.append(_("Turn the screen so that the patient sees all of it."))
    steps.append(_("Open BCI Workstation, read the note and the requests, and press Start."))
    steps.append(
        _("Make sure that you hear the test of the alarm, and stay while the patient does the short check.")
        if spec.needs_eeg
        else _("Make sure that you hear the test of the alarm, and stay until the patient has pressed.")
    )
    return [*steps, _("To end, tell the patient, press Finish, and leave a note for whoever comes next.")]


def _remedies(prescription: Prescription) -> list[tuple[str, str]]:
    return [
        (
            _("The alarm rings"),
            _("Go to the patient and press Acknowledge. After a call they are asked “What do you need?”"),
        ),
        (_("To wash or move the patient"), _("Press Pause. Meanwhile they cannot call for help.")),
        (_("A message that surprises you"), _("The program can be wrong. Ask back before you act.")),
        (_("The computer fails"), _("Stay with the patient, and use the sheet “How to talk with me”.")),
        (_("It does not work"), prescription.clinic or _("Call the clinic.")),
    ]
