"""One page for this patient's caregivers, to hang beside the bed."""

from collections.abc import Sequence
from pathlib import Path

from devices.channels import position
from models.translation import _
from screens.plots.contact_map import ContactMap
from screens.reports.document import Document
from screens.widgets import shortened
from workstation.live.contacts import Contact
from workstation.progress.summaries import help_time
from workstation.records.captions import CAPTIONS
from workstation.records.prescription import Prescription
from workstation.records.rows import ModelRecord, Patient
from workstation.sessions.preparation import fallback_steps, leads_of, steps_for, words_for
from workstation.sessions.ways import Way

_LONGEST_MOVEMENT = 90


def write_caregiver_sheet(
    path: Path, patient: Patient, prescription: Prescription, ways: Sequence[Way], model: ModelRecord | None
) -> None:
    sheet = Document(_("For the caregiver"), patient)
    sheet.text(ways[0].spec.label, "answer")
    if patient.movement and any(way.at_movement for way in ways):
        sheet.text(f"{CAPTIONS['movement']}: {shortened(patient.movement, _LONGEST_MOVEMENT)}")
    sheet.heading(_("Each morning"))
    sheet.steps(_morning(patient, ways[0]))
    for line in fallback_steps(ways):
        sheet.text(line)
    if electrodes := next((way.electrodes for way in ways if way.electrodes), ()):
        head = ContactMap(names_only=True)
        head.show_contacts(
            [Contact(name, position(name), "good", None, None, "") for name in electrodes], (), ""
        )
        head.show_leads(leads_of(prescription))
        sheet.picture(head, 330)
    sheet.heading(_("If something happens"))
    sheet.table((_("You see or want"), _("Do this")), _remedies(prescription, ways))
    caution = _("This does not replace a nurse call.")
    sheet.text(f"{help_time(model)} {caution}".strip())
    sheet.save(path, most_pages=1)


def _morning(patient: Patient, way: Way) -> list[str]:
    spec = way.spec
    steps = steps_for(way)
    if way.cap:
        steps[0] = _("Put on the cap as in the picture, with gel in each electrode, and switch it on.")
    if not (spec.goes_by_ear(way.settings) or spec.speaks_cues(way.settings) or patient.vision == "none"):
        steps.append(_("Turn the screen so that the patient sees all of it."))
    return [
        *steps,
        _("Open BCI Workstation, read the note and the requests, and press Start."),
        str(words_for(way).stay),
        _("To end, tell the patient, press Finish, and leave a note for whoever comes next."),
    ]


def _remedies(prescription: Prescription, ways: Sequence[Way]) -> list[tuple[str, str]]:
    last_resort = prescription.clinic or _("Call the clinic.")
    if others := ", ".join(way.spec.label for way in ways[1:]):
        last_resort = _("Press Another way, and try: {ways}.").format(ways=others) + f" {last_resort}"
    if ways[0].takes_switch:
        pause = _("Press Pause. The window says whether they can still call with the switch.")
        night = _("Under Night, press Start the night. See that the switch is plugged in and cannot slip.")
    else:
        pause = (
            _("Press Pause. The window says whether they can still call with their movement.")
            if ways[0].at_movement
            else _("Press Pause. Meanwhile they cannot call for help.")
        )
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
        (_("It does not work"), last_resort),
    ]
