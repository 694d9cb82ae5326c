"""A relative sets mail up. Every server that could be contacted is on loopback."""

import pytest
from PySide6.QtWidgets import QCheckBox, QLabel, QWidget

from devices.mail.account import Account, Server
from screens.forms.mail import MailForm
from workstation.records.rows import Patient
from workstation.store.patient_files.connections import (
    Connections,
    Contact,
    Control,
    connections,
    save_connections,
)

CLINICS = Connections(
    contacts=[Contact(name="Ben", url="jsons://127.0.0.1:9/ben")],
    controls=[Control(name="Lamp", through="home assistant", target="light.bed", action="toggle")],
    home_assistant="https://127.0.0.1:9",
)
INCOMING, OUTGOING = "Incoming server (IMAP)", "Outgoing server (SMTP)"


@pytest.fixture
def patient(store):
    patient = store.add_patient(Patient(name="Paul"))
    save_connections(store, patient.id, CLINICS)
    return patient


@pytest.fixture
def form(qtbot, store, patient):
    qtbot.addWidget(window := QWidget())
    yield MailForm(window, store, patient)
    window.close()


def field(form, name):
    return next(each for each in form.findChildren(QWidget) if each.accessibleName() == name)


def fill(form, entries):
    for name, text in entries.items():
        field(form, name).setText(text)


def says(form):
    return "\n".join(each.text() for each in form.findChildren(QLabel) if not each.isHidden())


def test_servers_are_proposed_and_can_be_changed_and_the_clinics_part_is_kept(form, store, patient):
    fill(form, {"The patient's mail address": "paul@gmail.com"})
    assert (field(form, f"{INCOMING}: name").text(), "app password" in says(form)) == ("imap.gmail.com", True)
    fill(form, {"The patient's mail address": "paul@hotmail.com"})
    assert (form.try_to_save(), says(form).count("cannot be used")) == (False, 2)
    fill(form, {"The patient's mail address": "pal@bed.test", "Password": "s3cret"})
    fill(form, {f"{INCOMING}: name": "127.0.0.1", f"{OUTGOING}: name": "127.0.0.1"})
    fill(
        form, {"The patient's mail address": "paul@bed.test", "Name 2": "Anna", "Address 2": "anna@home.test"}
    )
    assert form.try_to_save()
    saved = connections(store, patient.id)
    servers = Server("127.0.0.1", 993), Server("127.0.0.1", 587, "starttls")
    assert saved.account == Account("paul@bed.test", "s3cret", *servers)
    assert (saved.contacts[0], saved.controls) == (CLINICS.contacts[0], CLINICS.controls)
    assert saved.contacts[1].address == "anna@home.test"


def test_the_encryption_follows_a_usual_port(form):
    fill(form, {"The patient's mail address": "paul@bed.test"})
    for port, encryption in ((465, "SSL/TLS"), (2465, "SSL/TLS"), (587, "STARTTLS")):
        field(form, f"{OUTGOING}: port").setValue(port)
        assert field(form, f"{OUTGOING}: encryption").currentText() == encryption


def test_a_relative_cannot_consent_to_an_unencrypted_server(form):
    fill(form, {"The patient's mail address": "paul@bed.test", "Password": "s3cret"})
    fill(form, {f"{INCOMING}: name": "127.0.0.1", f"{OUTGOING}: name": "127.0.0.1"})
    field(form, f"{INCOMING}: encryption").setCurrentText("Not encrypted")
    assert (form.try_to_save(), "is not encrypted" in says(form)) == (False, True)
    assert not [each for each in form.findChildren(QCheckBox) if not each.isHidden()]
