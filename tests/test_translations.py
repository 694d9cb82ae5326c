"""The catalogues, and the rules for making a message."""

import ast
import re
from string import Formatter

import pytest

from models.translation import _, pgettext, use_language
from tests.translations import FOLDER, PACKAGES, ROOT, compiled, read_catalogue, source_messages
from workstation.progress.summaries import message_line, patient_title
from workstation.protocols.registry import PARADIGMS, screened_paradigms, usable_paradigms
from workstation.records.notes import Note
from workstation.records.results import Result
from workstation.records.rows import Message, Patient

UPDATE = "Run `python -m tests.translations`, translate what is empty in the .po file, and run it again."
LANGUAGES = [path.stem for path in FOLDER.glob("*.po")]


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def placeholders(text):
    return sorted(
        {(name, spec, how) for _text, name, spec, how in Formatter().parse(text) if name is not None}
    )


@pytest.fixture
def german():
    use_language("de")
    yield
    use_language("en")


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_catalogue_is_whole_and_in_step_with_the_source(language):
    catalogue = read_catalogue(language)
    messages = [message for message in catalogue if message.id]
    assert {(message.id, message.context) for message in messages} ^ set(source_messages()) == set(), UPDATE
    for message in messages:
        for source, translation in zip(forms(message.id), forms(message.string), strict=True):
            assert translation, f"{source}: {UPDATE}"
            assert placeholders(translation) == placeholders(source), source
    assert (FOLDER / f"{language}.mo").read_bytes() == compiled(catalogue), UPDATE


def test_no_message_is_translated_at_import_or_after_it_is_filled_in():
    for path in (path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        bodies = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef | ast.Lambda)]
        inside = {node for body in bodies for node in ast.walk(body)}
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "ngettext", "pgettext"):
                assert node in inside, f"{path.name}:{node.lineno} needs `lazy`"
                assert not any(isinstance(each, ast.JoinedStr) for each in node.args), (
                    f"{path.name}:{node.lineno} needs `format`"
                )


def test_one_english_text_has_a_translation_for_each_meaning(german):
    assert (_("Calls for help"), pgettext("what a switch does", "Calls for help")) == (
        "Hilferufe",
        "Ruft Hilfe",
    )
    assert (_("Port"), pgettext("of a server", "Port")) == ("Anschluss", "Port")


def test_plurals_are_real(german):
    assert [PARADIGMS["matrix"].count_stimuli(count) for count in (1, 2)] == ["1 Lichtblitz", "2 Lichtblitze"]


@pytest.mark.parametrize("words", ["Stop", "Yes", "The disk is full.", "{title} {0} %s"])
def test_what_a_person_wrote_stays_as_it_is(german, words):
    assert patient_title(Patient(name=words, profile="typical")) == f"{words} (simuliert)"
    said = Message.model_construct(kind="answer", question=words, text=words, retracted=True)
    assert message_line(said) == f"{words} → {words} (zurückgenommen)"


def test_a_finding_is_stored_as_a_code_and_shown_in_the_language_of_the_moment(model, german):
    stored = model.description.result.model_dump_json()
    assert "should be right" not in stored
    result = Result.model_validate_json(stored)
    assert result.finding.code == "erp works"
    assert re.search(r"von 10 Buchstaben", result.sentence)
    use_language("en")
    assert re.search(r"The flashing matrix works: about \d in 10 letters", result.sentence)


def test_a_sentence_stored_by_the_first_release_still_shows_and_is_written_back_unchanged(german):
    stored = (
        "Slow potentials work: about 8 in 10 trials are right. "
        "The eyes were not checked: no channel here can tell."
    )
    old = Note.model_validate(stored)
    assert str(old).startswith("Slow potentials work: about 8 in 10 trials are right. Die Augen")
    assert old.model_dump() == stored


@pytest.mark.parametrize("language", ["en", *LANGUAGES])
def test_each_paradigm_has_one_name_that_no_other_has(language):
    use_language(language)
    try:
        specs = (usable_paradigms() | screened_paradigms()).values()
        assert len({spec.label for spec in specs}) == len(specs)
        assert all(spec.label[0].isupper() and spec.label[1:] == str(spec.title)[1:] for spec in specs)
        assert language != "tr" or PARADIGMS["oddball"].label == "İşitsel oddball"
    finally:
        use_language("en")


def test_no_message_shows_pythons_own_text_of_an_error():
    texts = [text for message, _context in source_messages() for text in forms(message)]
    assert [text for text in texts if "{error!r}" in text] == []
