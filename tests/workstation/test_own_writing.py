import json
import time
import zipfile

import pytest

from models.errors import InputError
from models.language.text import START, sentences, unfinished_word
from workstation.cli.main import main
from workstation.records.rows import Patient
from workstation.store.archives.packing import pack
from workstation.store.patient_files.own_writing import (
    forget_writing,
    has_writing,
    import_writing,
    imported_writing,
)
from workstation.store.patient_files.personal import import_ngrams, patient_predictor

LETTER = """Dear Zyxa, the geckos are well, and I have been meaning to write to you
about their new terrarium. Feed the geckos.
> You wrote this, not I.
See https://example.org/geckos for more!
"""


@pytest.fixture
def patient(store):
    return store.add_patient(Patient(name="Simulated writer"))


def saved(folder, text, encoding="utf-8", name="letter.txt"):
    (folder / name).write_text(text, encoding)
    return folder / name


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_wrapped_lines_are_joined_and_quotes_and_addresses_left_out(store, patient, tmp_path, encoding):
    assert "3 sentences" in import_writing(store, patient, [saved(tmp_path, LETTER, encoding)])
    assert imported_writing(store, patient.id).splitlines() == [
        "Dear Zyxa, the geckos are well, and I have been meaning to write to you about their new terrarium.",
        "Feed the geckos.",
        "See for more!",
    ]


def test_the_speller_learns_from_it_once_and_forgets_it(store, patient, tmp_path):
    def expected():
        return patient_predictor(store, patient).predict("FEED THE ", "").likeliest(1, ())

    for _ in range(2):
        import_writing(store, patient, [saved(tmp_path, LETTER)])
    assert (expected(), imported_writing(store, patient.id).count("Feed")) == (["geckos"], 1)
    assert patient_predictor(store, patient).spelling("HELLO ZYXA") == "Hello Zyxa"
    forget_writing(store, patient.id)
    assert expected() != ["geckos"]


def test_a_withheld_word_in_a_letter_is_not_suggested(store, patient, tmp_path):
    said = import_writing(store, patient, [saved(tmp_path, "The film was about suicide. It was long.")])
    assert said.endswith("never offered unasked: 1.")
    assert patient_predictor(store, patient).predict("", "SUI").of_word("suicide") == 0


@pytest.mark.parametrize("content", ["", "12 34\n", "PK\0\0\3\4 word/document.xml"])
def test_one_bad_file_is_named_and_nothing_is_kept(store, patient, tmp_path, content):
    with pytest.raises(InputError, match=r"bad\.txt"):
        import_writing(store, patient, [saved(tmp_path, LETTER), saved(tmp_path, content, name="bad.txt")])
    assert not has_writing(store, patient.id)


@pytest.mark.parametrize("with_words", [True, False])
def test_an_archive_holds_it_only_with_the_patients_words(store, patient, tmp_path, with_words):
    import_writing(store, patient, [saved(tmp_path, LETTER)])
    pack(store, tmp_path / "a.zip", patient.id, with_words, lambda share: None)
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        assert any(b"geckos" in archive.read(name) for name in archive.namelist()) == with_words


CHAT = """3/1/23, 7:03 PM - Ann Lee: Feed the geckos
3/1/23, 7:04 PM - Ben: Feed the iguanas
3/1/23, 7:05 PM - Ann Lee: Feed the geckos
"""


@pytest.fixture
def inspect(capsys):
    """Returns the JSON of `bciw inspect --writing`, or its refusal."""

    def run(path, *flags):
        status = main(["inspect", str(path), "--writing", *flags, "--json"])
        printed = capsys.readouterr()
        assert status == (2 if printed.err else 0)
        return printed.err or json.loads(printed.out)

    return run


def test_only_the_patients_share_of_a_chat_is_kept_as_often_as_it_was_said(store, patient, tmp_path):
    files = [saved(tmp_path, CHAT, name="chat.txt"), saved(tmp_path, "Good night.")]
    with pytest.raises(InputError, match=r"Several people write in chat\.txt.*Ann Lee, Ben"):
        import_writing(store, patient, files)
    assert not has_writing(store, patient.id)
    assert "2 sentences" in import_writing(store, patient, files, ["Ann Lee"])
    kept = sorted(imported_writing(store, patient.id).splitlines())
    assert kept == ["Feed the geckos", "Feed the geckos", "Good night."]


def test_the_command_shows_what_would_be_learnt_from_the_named_sender(inspect, tmp_path):
    chat = saved(tmp_path, CHAT)
    assert inspect(chat, "--author", "ann lee") == {
        "sentences": ["Feed the geckos"],
        "senders": {"Ann Lee": 1, "Ben": 1},
        "warnings": [],
    }
    assert "--author which is the patient: Ann Lee, Ben" in inspect(chat)
    assert "Nobody called 'Ann' writes in letter.txt" in inspect(chat, "--author", "Ann")
    assert "--language takes a code" in inspect(chat, "--language", "Polish")
    mail = saved(tmp_path, "From: Ann Lee <Ann@home.test>\nTo: Ben\n\nCome early.")
    assert (
        inspect(mail, "--author", "ann@home.test")["sentences"]
        == inspect(mail)["sentences"]
        == ["Come early."]
    )


def test_one_endless_word_is_refused_quickly_and_left_out_among_others(inspect, tmp_path):
    start = time.process_time()
    assert "holds no words" in inspect(saved(tmp_path, "a" * 200_000))
    assert inspect(saved(tmp_path, f"Tea {'a' * 200_000} please"))["sentences"] == ["Tea please"]
    assert time.process_time() - start < 3


def test_words_with_vowel_signs_and_joiners_are_whole_words(store, patient, tmp_path):
    assert sentences("मुझे पानी, می\u200cخواهم น้ำ", "en") == [[START, "मुझे", "पानी", "می\u200cخواهم", "น้ำ"]]
    assert unfinished_word("मुझे पा") == "पा"
    assert "3 words" in import_ngrams(store, patient, saved(tmp_path, "मुझे: 30\nपानी: 20\nपापा: 25\n"))
    import_writing(store, patient, [saved(tmp_path, "मुझे पानी चाहिए।")])
    assert patient_predictor(store, patient).predict("मुझे ", "पा").likeliest(1, ()) == ["पानी"]


def test_the_files_that_families_bring_give_their_sentences(shared, inspect, store, patient):
    home = shared / "formats/home"
    chat = inspect(home / "WhatsApp Chat with Tobias.txt", "--author", "Ruth Okafor")["sentences"]
    assert len(chat) == 15
    assert {each.rstrip(".") for each in inspect(home / "sent.txt")["sentences"]} == set(chat)
    assert len(inspect(home / "letter.docx")["sentences"]) == 3
    assert "Başım ağrıyor." in inspect(home / "mektup.txt", "--language", "tr")["sentences"]
    assert "12 words" in import_ngrams(store, patient, home / "hindi.txt")
