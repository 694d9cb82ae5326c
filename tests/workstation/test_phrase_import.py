import unicodedata
from pathlib import Path

import pytest

from devices.board_files import phrase_folder
from devices.board_files.phrase_folder import read_phrase_folder, words_of
from models.errors import InputError
from tests.sound_files import phrase_files, sound_file
from workstation.records.rows import Patient
from workstation.sessions.board_editing import BoardEditing
from workstation.sessions.chart import Chart
from workstation.sessions.phrase_import import PhraseImport
from workstation.store.patient_files.own_boards import recordings_of


@pytest.fixture
def chart(store):
    chart = Chart(store, lambda: None)
    chart.open(store.add_patient(Patient(name="A")))
    return chart


@pytest.fixture
def editing(store, chart):
    return BoardEditing(store, chart)


def plan_for(editing, folder):
    return PhraseImport(editing, folder, read_phrase_folder(folder, lambda share: None), "en")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("I_love_you.wav", "I love you"),
        ("007_Good night.M4A", "Good night"),
        ("007 10 minutes.wav", "10 minutes"),
        ("12. Thank you.wav", "Thank you"),
        ("12 - Thank you.wav.mp3", "Thank you"),
        ("thank-you.ogg", "thank you"),
        ("My T-shirt.wav", "My T-shirt"),
        ("10 minutes more.wav", "10 minutes more"),
        ("1.5 litres.wav", "1.5 litres"),
        ("Call Dr. Lee", "Call Dr. Lee"),
        ("Yes (2).wav", "Yes"),
        ("Yes - Copy.wav", "Yes"),
        ("Good%20morning.wav", "Good morning"),
        (unicodedata.normalize("NFD", "Başım ağrıyor.m4a"), "Başım ağrıyor"),
        ("मुझे पानी चाहिए.wav", "मुझे पानी चाहिए"),
        ("Take me home.wav", "Take me home"),
        ("02 I_m fine, don_t worry.m4a", "I'm fine, don't worry"),
        ("Go_to_sleep.wav", "Go to sleep"),
        ("Voice 001_sd.m4a", ""),
        *(
            (name, "")
            for name in [
                *("New Recording 3.m4a", "Neue Aufnahme.m4a", "Yeni Kayıt 12.m4a", "Voice 001.m4a", "17.wav"),
                *("PTT-20260101-WA0003.opus", "WhatsApp Audio 2026-01-01 at 10.11.12.opus", "REC001.WAV"),
                *("IMG_0412.MOV", "Enregistrement_20260101.amr", "3f2a9c1e-77b0-4e0a.caf", "_.wav"),
            ]
        ),
    ],
)
def test_a_files_name_gives_its_words(name, words):
    assert words_of([Path(name)]) == [words]


def test_plain_numbers_go_only_from_a_numbered_list():
    assert words_of([Path("1_Yes.wav"), Path("2_No.wav"), Path("Maybe.wav")]) == ["Yes", "No", "Maybe"]
    assert words_of([Path("5 minutes.wav"), Path("10 minutes.wav")]) == ["5 minutes", "10 minutes"]


def test_a_folder_says_what_becomes_of_each_file_and_is_one_step(store, chart, editing, tmp_path):
    plan = plan_for(editing, phrase_files(tmp_path / "Dad"))
    outcomes = {
        each.file.path.as_posix(): said for each, said in zip(plan.phrases, plan.outcomes(), strict=True)
    }
    expected = {
        "01_thank_you.wav": "Becomes the recording of “Thank you",
        "02 Sleep well.mp3": "Becomes a new button",
        "Baker Street 3.m4a": "ends in a number",
        "Do not go.wav": "breaks off after",
        "New Recording 3.m4a": "no phrase",
        "notes.txt": "cannot be read as a sound",
        "Sleep well (1).opus": "02 Sleep well.mp3 has the same words",
        "Family/Grüß dich.m4a": "Becomes a new button",
    }
    assert [unicodedata.normalize("NFC", name) for name in outcomes] == list(expected)
    assert all(part in said for part, said in zip(expected.values(), outcomes.values(), strict=True))
    assert plan.summary() == "To import: 3. Left out: 4. Cannot be read: 1."
    before = editing.boards
    plan.apply()
    assert [(b.name, [each.label for each in b.buttons]) for b in editing.boards.boards[-2:]] == [
        ("Dad", ["Sleep well", "Family"]),
        ("Family", ["Grüß dich"]),
    ]
    editing.undo()
    assert editing.boards == before
    plan.apply()
    editing.save()
    kept = recordings_of(store, chart.patient, chart.settings)
    assert {said.rstrip(".") for said in kept} == {"Thank you", "Sleep well", "Grüß dich"}
    assert all(path.is_file() for path in kept.values())


def test_a_recording_is_replaced_only_by_a_tick(editing, tmp_path):
    def recordings():
        return [each.recording for each in editing.boards.buttons() if each.label == "Sleep well"]

    (folder := tmp_path / "Dad").mkdir()
    (folder / "Sleep well.wav").write_bytes(sound_file("wav", 0.3))
    plan_for(editing, folder).apply()
    first = recordings()
    assert "already have" in plan_for(editing, folder).outcomes()[0]
    (folder / "Sleep well.wav").write_bytes(sound_file("wav", 0.3, 500))
    (folder / "Voice 1.wav").write_bytes(sound_file("wav", 0.3, 700))
    plan = plan_for(editing, folder)
    plan.reword(1, "sleep well!")
    assert all("which it would replace" in each for each in plan.outcomes())
    with pytest.raises(InputError, match="No phrase is ticked"):
        plan.apply()
    plan.tick(1, True)
    plan.tick(0, True)
    assert [each.ticked for each in plan.phrases] == [True, False]
    assert "will be replaced: 1" in plan.summary()
    plan.apply()
    assert first != recordings() == [plan.phrases[0].file.recording.name]


def test_many_phrases_fill_further_boards_and_too_many_are_refused(editing, tmp_path, monkeypatch):
    (folder := tmp_path / "Dad").mkdir()
    for number in range(205):
        (folder / f"Room {number} please.wav").write_bytes(sound_file("wav", 0.02))
    plan_for(editing, folder).apply()
    assert [(b.name, len(b.buttons)) for b in editing.boards.boards[-2:]] == [("Dad", 200), ("Dad 2", 5)]
    assert editing.boards.boards[-2].buttons[10].label == "Room 10 please"
    for limit in ("_LARGEST_KEPT_BYTES", "_MOST_FILES"):
        with monkeypatch.context() as patch:
            patch.setattr(phrase_folder, limit, 200)
            with pytest.raises(InputError, match="one by one"):
                plan_for(editing, folder)
