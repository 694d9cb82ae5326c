"""Pain, a message, a light and a book, through the engine's process, with real servers on loopback."""

import email
import email.policy

import pytest

from paradigms import symbols as cell
from paradigms.interfaces import Utterance
from tests.books import STORY, epub
from tests.other_room import HOST, TOPIC, Mosquitto, free_port, mail_server
from tests.processes import wait_for
from workstation.live.correspondence.outgoing import OutgoingQueue, attempt
from workstation.offline.simulated_session import SimulatedSession
from workstation.records.rows import Message
from workstation.records.run_plan import Intent
from workstation.sessions.clinician import ClinicianSession
from workstation.simulation.typist import pain_report
from workstation.store.computer.remote_alarm import RemoteAlarm, save_remote_alarm
from workstation.store.patient_files.connections import Connections, Contact, Control, save_connections

PAIN = {
    "de": "Mein Mund tut weh. Es ist stark, 6 von 10. Es hat in der Nacht angefangen.",
    "tr": "Ağzım ağrıyor. Şiddetli, 10 üzerinden 6. Gece başladı.",
}
MESSAGES = {"de": ("SCHÖNE GRÜßE", "Schöne Grüße"), "tr": ("ÇOK TEŞEKKÜR", "Çok teşekkür")}


@pytest.mark.timeout(600)
@pytest.mark.parametrize(
    ("way", "language"),
    [
        ("matrix", "de"),
        ("matrix", "tr"),
        ("pass2d", "de"),
        ("pass2d", "tr"),
        ("switch", "de"),
        ("switch", "tr"),
    ],
)
def test_the_patient_reports_pain_writes_to_someone_switches_a_light_and_reads_on(
    store, tmp_path, way, language
):
    session = SimulatedSession(store, "typical", 1, language, "matrix" if way == "switch" else way)
    if way != "switch":
        session.calibrate_until_clear()
        assert session.practise()
    patient, mosquitto = session.patient, Mosquitto(tmp_path, "room/lamp")
    bedside = ClinicianSession(store, "screens.display.process:serve", seed=0)

    def said(*kinds):
        return [each.text for each in store.messages(patient.id) if each.kind in kinds]

    def does(intent, done):
        bedside.runs.tell_intent(intent)
        wait_for(bedside, done, 200)

    with mail_server() as (url, mails), mosquitto.running():
        save_remote_alarm(store.folder, RemoteAlarm(broker=mosquitto.broker))
        lamp = Control(name="Lamp", through="mqtt", target="room/lamp", action='{"state": "ON"}')
        setup = Connections(
            contacts=[Contact(name="Ayşe", url=url)], controls=[lamp], allows_unencrypted=True
        )
        save_connections(store, patient.id, setup)
        try:
            bedside.choose(patient)
            bedside.import_book(epub(tmp_path / "story.epub", {"a.xhtml": STORY}))
            bedside.observe(speed=50.0)
            wait_for(bedside, lambda: bedside.engine.amplifier)
            bedside.runs.start_scanning() if way == "switch" else bedside.runs.start("free")
            wait_for(bedside, lambda: bedside.engine.view)

            def page():
                return bedside.engine.view.scene.page

            does(Intent("choose", pain_report(language)), lambda: said("phrase"))
            draft, text = MESSAGES[language]
            does(Intent("write", draft), lambda: page().text.strip() == draft)
            does(Intent("choose", "Ayşe", cell.SEND), lambda: said("sent"))
            does(Intent("choose", "Ayşe", cell.SEND), lambda: page().remark)
            room = {"de": "Zimmer", "tr": "Oda"}[language]
            does(Intent("choose", f"{room} > Lamp"), lambda: said("switched") and mosquitto.heard)
            does(Intent("choose", cell.FORWARD, cell.READER), lambda: store.settings(patient.id).read_up_to)
        finally:
            bedside.close()
    (mail,) = (email.message_from_bytes(each, policy=email.policy.default) for each in mails)
    assert (said("phrase"), mail.get_body().get_content().strip()) == ([PAIN[language]], text)
    assert mosquitto.heard == [{"state": "ON"}]


def test_a_control_cannot_use_the_alarms_topic_and_a_dead_server_is_reported(tmp_path):
    save_remote_alarm(tmp_path, RemoteAlarm(broker=Mosquitto(tmp_path).broker))
    nobody = Contact(
        name="A", url=f"mailto://{HOST}:{free_port()}?from=a@ward.test&to=b@ward.test&smtp={HOST}"
    )
    controls = [Control(name="Lamp", through="mqtt", target=TOPIC, action="")]
    setup = Connections(contacts=[nobody], controls=controls, allows_unencrypted=True)
    assert "alarm's own topic" in attempt(Utterance("switching", "Lamp"), "", setup, tmp_path)
    assert "did not confirm" in attempt(Utterance("sending", "Hi", "A"), "", setup, tmp_path)
    queue, about = (
        OutgoingQueue(tmp_path),
        {"patient_id": "p", "run_id": "r", "question": "A", "simulated": True},
    )
    queue.begin(Utterance("sending", "Hi", "A"), Message(kind="sending", text="Hi", **about), "", setup)
    queue.finish()
    (outcome,) = queue.outcomes()
    assert (outcome.message.kind, outcome.problem) == ("not sent", "A: The server did not confirm it.")
