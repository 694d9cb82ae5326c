"""What must hold for every folder in `resources/languages`, and that a new folder needs no code."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from string import Formatter

import numpy as np
import pytest

from devices.board_files.media import icon_font
from devices.sound.speech import synthesize
from models.boards import shipped_boards
from models.errors import InputError
from models.language.folders import (
    DEFAULT_LANGUAGE,
    FOLDER_FAULTS,
    LANGUAGES,
    language_file,
    language_lines,
    language_table,
    rules_of,
)
from models.language.own_ngrams import OwnNgrams
from models.language.predictor import OwnWords, Predictor
from models.language.spelling import everyday_sentences
from models.language.text import WORD, capitals, fold, pronounceable
from models.language.withheld import withheld_in
from paradigms import symbols as cell
from paradigms.applications.speller import Speller
from paradigms.applications.t9 import T9Speller
from paradigms.auditory_erp.morse_code import CODES, code_of
from paradigms.interfaces import Choice
from paradigms.keypad import keys_of
from paradigms.layout import preset_for, symbols_in
from paradigms.wording import stated_wording, wording
from workstation.offline.simulated_session import SimulatedSession
from workstation.protocols.registry import find_paradigm, usable_paradigms
from workstation.records.rows import Patient
from workstation.records.run_plan import RunPlan
from workstation.records.settings import Settings
from workstation.simulation.typist import Typist
from workstation.store.patient_files.personal import import_ngrams, standard_predictor
from workstation.store.store import own_store

ROOT = Path(__file__).parents[1]
every_language = pytest.mark.parametrize("language", LANGUAGES)


def placeholders(texts):
    return {
        key: {field for _, field, _, _ in Formatter().parse(text) if field} for key, text in texts.items()
    }


def test_no_folder_is_left_out_for_a_mistake():
    assert FOLDER_FAULTS == {}


@every_language
def test_the_wording_is_complete_and_has_the_same_placeholders(language):
    own, model = stated_wording(language), stated_wording(DEFAULT_LANGUAGE)
    assert own.keys() == model.keys()
    for part in ("labels", "prompts", "scripts"):
        assert placeholders(own[part]) == placeholders(model[part])
        assert all(text.strip() for text in own[part].values())
    assert own["signs"].keys() >= model["signs"].keys()
    assert own["vocabulary"].keys() == model["vocabulary"].keys()
    assert len(own["phrases"]) == len(model["phrases"])
    assert sorted(own["questions"].values()) == sorted(model["questions"].values())
    assert len(own["prompts"]["idle_words"].split()) == 2
    typist = Typist(preset_for(language), language)
    texts = [*own["care"], *own["probes"], own["prompts"]["copy_word"]]
    assert [text for text in texts if not typist.can_write(text)] == []


@every_language
def test_the_boards_load_with_a_picture_on_every_button(language):
    assert language_file(language, "boards.json").is_file()
    boards, model = (
        shipped_boards(each, "First", wording(each).phrases) for each in (language, DEFAULT_LANGUAGE)
    )
    assert [button.opens for button in boards.buttons()] == [button.opens for button in model.buttons()]
    assert all(button.icon in icon_font()[1] for button in boards.buttons())


@every_language
def test_the_keyboard_has_the_alphabet_and_the_alphabet_writes_the_sentences(language):
    alphabet = set(rules_of(language).alphabet)
    assert {key for key in symbols_in(preset_for(language)) if key.isalpha()} == alphabet
    letters = [letter for letter in capitals(everyday_sentences(language), language) if letter.isalpha()]
    # A few loan words have letters of their own.
    assert sum(letter in alphabet for letter in letters) > 0.999 * len(letters) > 0
    assert all(len(line.split(" | ")) > 1 for line in language_lines(language, "answers.txt"))


def written_on_nine_keys(speller, letter):
    """Presses the letter's key and turns the pages to it. A letter such as ß takes two keys, as ss."""
    for symbol in [keys_of(letter)[0], *[cell.MORE] * 6]:
        if letter in (offer := speller.offer()).prior:
            speller.accept(letter, Choice(letter, 1.0, 1))
            return speller.text
        symbol = symbol if symbol in offer.prior else "1"
        speller.accept(symbol, Choice(symbol, 1.0, 1))
    return ""


@every_language
@pytest.mark.parametrize(
    "paradigm", [name for name, spec in usable_paradigms().items() if not spec.measures_only]
)
def test_every_letter_is_on_offer_in_every_paradigm(language, paradigm):
    spec, alphabet = find_paradigm(paradigm), rules_of(language).alphabet
    settings = Settings(paradigm=paradigm, grid=preset_for(language))
    predictor = Predictor(language, OwnNgrams("aa 1", language, ""), OwnWords(), known=False)
    if not isinstance(speller := spec.speller(settings, language, predictor, 0), T9Speller):
        assert set(alphabet) <= speller.offer().prior.keys()
        return
    for letter in alphabet:
        assert keys_of(letter)
        if len(keys_of(letter)) == 1:
            assert written_on_nine_keys(spec.speller(settings, language, predictor, 0), letter) == letter


@every_language
def test_every_key_has_a_morse_code_of_its_own_and_a_place_among_the_spoken_letters(language):
    grid = preset_for(language)
    offer = Speller(grid, None, 0).offer()
    codes = [code_of(option) for option in offer.prior if option != cell.SPACE]
    assert None not in codes
    assert len(set(codes)) == len(codes)
    assert rules_of(language).morse.items() <= CODES.items()
    settings = Settings(paradigm="charstreamer", grid=grid)
    streamer = find_paradigm("charstreamer").build(settings, None, np.random.default_rng(0), language)
    streamer.begin(offer, 0.0)
    assert {option for group in streamer._groups for option in group} == offer.prior.keys()


@every_language
def test_the_voice_says_yes_no_help_and_a_name_of_its_own_for_each_key(language):
    words, voice = wording(language), rules_of(language).voice
    symbols = [cell.YES, cell.NO, cell.HELP, *symbols_in(preset_for(language))]
    names = [pronounceable(words.spoken(symbol, {}), language) for symbol in symbols]
    assert len(set(names)) == len(names)
    assert [name for name in names if np.abs(synthesize(name, voice, 8000)).max() < 0.05] == []


@every_language
def test_withheld_words_are_never_suggested_and_words_of_care_are(language):
    predictor, withheld = standard_predictor(language), withheld_in(language)
    entries = [
        entry.strip() for line in language_lines(language, "withheld.txt") for entry in line.split(",")
    ]
    listed = {fold(entry, language) for entry in entries if re.fullmatch(WORD, entry)} & set(predictor.words)
    assert len(listed) > 10
    anything = predictor.predict("", "")
    assert [word for word in listed if anything.of_word(word)] == []
    needs = re.findall(WORD, fold(" ".join([*wording(language).phrases, *wording(language).care]), language))
    assert [word for word in needs if withheld.always(word)] == []


@every_language
def test_help_yes_and_no_keep_their_language_with_an_imported_dictionary(store, tmp_path, language):
    session = SimulatedSession(store, "typical", 0, language, "switch")
    (path := tmp_path / "words.txt").write_text("aa 5\nbb 3\n", encoding="utf-8")
    import_ngrams(store, session.patient, path)
    stored = session.start(RunPlan("free", session.session.id))
    session.go_on(lambda: session.clock.now() > 1)
    scene = session.participant._scene
    session.finish(stored)
    assert stored.predictor.words == ["aa", "bb"]
    assert scene.language == language
    own = stated_wording(language)["labels"]
    assert all(scene.board.labels[symbol] == own[symbol] for symbol in (cell.HELP, cell.SPEAK))


@every_language
def test_what_programs_write_stands_under_known_keys(language):
    assert language_table(language, "exports.toml").keys() <= language_table("en", "exports.toml").keys()


def test_a_language_without_a_folder_is_refused_by_name():
    with pytest.raises(InputError, match="no language 'xx'"):
        Patient.checked(name="Nobody Real", language="xx")


def test_no_source_file_names_a_patients_language():
    # These are about the windows' own language, a voice for meaningless syllables, and HTML's <tr>.
    allowed = {"translation.py", "clinic.py", "preferences.py", "process.py", "plain_text.py"}
    naming = {
        path.name
        for package in ("screens", "workstation", "paradigms", "devices", "models")
        for path in (ROOT / package).rglob("*.py")
        if re.search(f'"(?:{"|".join(LANGUAGES)})"', source := path.read_text(encoding="utf-8"))
        and any(getattr(node, "value", None) in LANGUAGES for node in ast.walk(ast.parse(source)))
    }
    assert naming <= allowed


IN_NEW_FOLDERS = """
import json
from devices.sound.speech import synthesize
from models.boards import shipped_boards
from paradigms.applications.scan_speller import likely_first
from paradigms.layout import preset_for
from paradigms.wording import wording
from workstation.cli.suggest import _offered_after
from workstation.records.rows import Patient
from workstation.records.settings import Settings

found = {}
for code in ("xx", "yy"):
    found[Patient(name="Nobody Real", language=code).language] = {
        "keyboard": ["".join(row) for row in preset_for(code)],
        "scanning": [row[0] for row in likely_first(preset_for(code), code)][:2],
        "labels": [wording(code).labels[each] for each in ("<yes>", "<help>")],
        "board": shipped_boards(code, "", ()).boards[1].name,
        "offered": _offered_after("tengo fr" if code == "xx" else "k", code)[0],
        "speaks": bool(synthesize("a", Settings().espeak_for_messages(code), 8000).any()),
    }
print(json.dumps(found))
"""


def test_a_copied_folder_and_a_tiny_new_one_work_without_code(tmp_path):
    shutil.copytree(ROOT / "resources", tmp_path / "resources")
    folders = tmp_path / "resources" / "languages"
    shutil.copytree(folders / "es", folders / "xx")
    (tiny := folders / "yy").mkdir()
    rules = 'name = "Tiny"\nalphabet = "AEHIKLMNOPUW"\nvoice = "it"\n'
    (tiny / "language.toml").write_text(rules, encoding="utf-8")
    (tiny / "wording.json").write_text('{"labels": {"<yes>": "Ae"}}', encoding="utf-8")
    (tiny / "care.txt").write_text("Kokua.\nKokua mai.\n", encoding="utf-8")
    # The copy comes first on the path, as the working directory.
    done = subprocess.run(
        [sys.executable, "-c", IN_NEW_FOLDERS],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    copied, new = json.loads(done.stdout).values()
    assert copied["keyboard"] == ["".join(row) for row in preset_for("es")]
    assert (copied["labels"], copied["board"]) == (["Sí", "Ayuda"], "Dolor: ¿dónde?")
    assert (copied["offered"], copied["speaks"]) == ("FRÍO", True)
    assert new == {
        "keyboard": ["AEHI", "KLMN", "OPUW", ",!'-", ".?_⌫"],
        "scanning": ["_", "K"],
        "labels": ["Ae", "Help"],
        "board": "Pain: where?",
        "offered": "KOKUA",
        "speaks": True,
    }


BESIDE_MISTAKES = """
import json, sys
import devices.mail.plain_text, paradigms.auditory_erp.morse_code
from devices.downloads import downloads_for
from models.boards import shipped_boards
from models.errors import InputError
from models.language.spelling import everyday_sentences
from paradigms.layout import preset_for, presets
from paradigms.wording import wording

def fault(code):
    try:
        wording(code), preset_for(code), presets(), everyday_sentences(code)
        shipped_boards(code, "First", ()), downloads_for("voice", code)
    except InputError as error:
        return str(error)
    return ""

print(json.dumps({code: fault(code) for code in sys.argv[1:]}))
"""
TWO_LINES = 'name = "Italian"\r\nalphabet = "ABCÈ"\r\n'
MISTAKES = [
    ("language.toml", 'name = "Italian', "Unterminated"),
    ("language.toml", TWO_LINES + 'voise = "it"', "voise"),
    ("language.toml", TWO_LINES + 'morse = "."', "morse = {"),
    ("language.toml", TWO_LINES + 'keyboard = ["A|B", "C"]', "same number of cells"),
    ("exports.toml", 'history = ["(a"]', "missing )"),
    ("downloads.toml", '[[download]]\r\nkind = "voice"', "name"),
    ("wording.json", '{"prompts": {"sent": "A {nome}"}}', "{name}"),
    ("wording.json", '{"phrases": "Ciao"}', "phrases"),
    ("boards.json", '{"links": [],}', "line 1"),
    ("boards.json", '{"links": []}', "lacks 'boards'"),
    ("care.txt", "Perché no".encode("cp1252"), "UTF-8"),
]


def test_a_translators_mistake_is_named_and_touches_no_other_language(tmp_path):
    shutil.copytree(ROOT / "resources", tmp_path / "resources")
    codes = [f"x{place}" for place in range(len(MISTAKES))]
    for code, (name, content, _) in zip([*codes, "ok"], [*MISTAKES, ("care.txt", "Sì", "")], strict=True):
        (folder := tmp_path / "resources" / "languages" / code).mkdir()
        # As Windows' Notepad saves it.
        (folder / "language.toml").write_bytes(TWO_LINES.encode("utf-8-sig"))
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode("utf-8-sig"))
    done = subprocess.run(
        [sys.executable, "-c", BESIDE_MISTAKES, "en", "ok", *codes],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    faults = json.loads(done.stdout)
    assert (faults["en"], faults["ok"]) == ("", "")
    for code, (name, _, cause) in zip(codes, MISTAKES, strict=True):
        assert cause in faults[code].partition(str(Path(code, name)))[2], faults[code]


def test_a_patient_whose_folder_is_missing_opens_in_english_and_keeps_their_language(tmp_path):
    with own_store(tmp_path / "data") as store:
        patient = store.add_patient(Patient(name="Nobody Real").model_copy(update={"language": "it"}))
    with own_store(tmp_path / "data") as store:
        assert store.repairs == [
            "The language 'it' is missing or faulty, so its patients get English for now."
        ]
        assert [each.language for each in store.patients()] == ["en"]
        store.update_patient(store.patient(patient.id).changed(notes="Tired"))
        assert store.missing_languages()
        store.update_patient(store.patient(patient.id).changed(language="es"))
        assert store.missing_languages() == []
