"""Spanish accents and opening marks, and a Spanish patient's way to a spoken sentence."""

import numpy as np
import pytest

from devices.sound.speech import synthesize
from models.language.sayings import likely_answers
from models.language.spelling import Spelling
from models.language.text import pronounceable
from models.language.withheld import withheld_in
from paradigms import symbols as cell
from paradigms.applications.asking import choices_in
from paradigms.applications.speller import Speller
from paradigms.interfaces import Choice
from paradigms.layout import preset_for
from paradigms.wording import wording
from workstation.offline.simulated_session import LONG_STEP_S, SimulatedSession
from workstation.screening.blocks import plan_for, settings_to_keep
from workstation.screening.recommendation import recommend
from workstation.screening.simulation import simulate_screening
from workstation.store.patient_files.personal import standard_predictor


def speller_with(text, predictor=None):
    return Speller(preset_for("es"), predictor or standard_predictor("es"), 2, [text])


@pytest.mark.parametrize(
    ("draft", "text"),
    [
        ("TAMBIEN NECESITO LA MEDICACION", "También necesito la medicación"),
        ("SI MI PAPA ESTA SERIA", "Si mi papa esta seria"),
        ("VOMITO CADA DIA", "Vomito cada día"),
        ("SÍ, MAÑANA", "Sí, mañana"),
        ("HOLA. QUÉ HORA ES? GRACIAS!", "Hola. ¿Qué hora es? ¡Gracias!"),
        ("SON 2.5 LITROS? ", "¿Son 2.5 litros? "),
        ("HOLA, ¿VIENES?", "Hola, ¿vienes?"),
        ("?", "?"),
    ],
)
def test_only_accents_that_are_certain_are_restored_and_questions_are_opened(draft, text):
    assert Spelling("es")(draft) == text


@pytest.mark.parametrize(
    ("typed", "word"), [("LLAMA AL MEDI", "MÉDICO"), ("TENGO FRI", "FRÍO"), ("EL NIÑ", "NIÑO")]
)
def test_a_word_is_suggested_although_its_accent_was_left_out(typed, word):
    prior = speller_with(typed).offer().prior
    assert max(filter(cell.word_in, prior), key=prior.get) == cell.word_symbol(word)


def test_a_plain_vowel_leads_on_to_the_accented_word_and_no_misspelling_is_offered():
    prior = speller_with("ME DUELE EL ESTO").offer().prior
    assert max((key for key in prior if len(key) == 1), key=prior.get) == "M"
    assert not {"tambien", "informacion"} & set(standard_predictor("es").words)


def test_a_withheld_word_is_withheld_without_its_accents_too():
    withheld, words = withheld_in("es"), standard_predictor("es").words
    listed = {words[place] for place in withheld.among(words)}
    bare = {word.translate(str.maketrans("áéíóúü", "aeiouu")) for word in listed}
    assert bare & set(words) - listed == set()
    assert withheld.holds(["quiero", "que", "me"], "desconecte")


def test_a_question_that_was_said_is_offered_again_and_opened_once():
    predictor = standard_predictor("es")
    predictor.learn("¿Vino ya Zoraida?")
    speller, whole = speller_with("VI", predictor), cell.word_symbol("VINO YA ZORAIDA?")
    assert speller.offer().labels[whole] == "Vino ya zoraida?"
    speller.accept(whole, Choice(whole, 1.0, 1))
    assert speller.message == "¿Vino ya zoraida?"


def test_words_after_the_caret_get_no_opening_mark():
    speller = speller_with("")
    speller.replace_text("QUÉ ", " ES?")
    assert speller.spelt_after_caret == " es?"


def test_the_choices_of_a_question_are_found_behind_its_opening_mark():
    assert choices_in("¿Quiere té o café?", wording("es")) == ["Té", "Café"]
    assert likely_answers("¿Siete u ocho?", "es", {}) == ["siete", "ocho"]


def test_the_voice_is_given_the_accents_and_the_name_of_a_lone_y():
    assert [pronounceable(text, "es") for text in ("Y", "Y TÚ")] == ["ye", "y tú"]
    assert pronounceable("PAPÁ, MAÑANA", "es") == "papá, mañana"
    assert np.abs(synthesize("¿papá?", "es", 8000)).max() > 0.05


@pytest.mark.long
def test_a_spanish_patient_goes_from_the_screening_to_a_spoken_sentence(store, monkeypatch):
    def up_to_the_matrix(patient):
        """A clinician may stop a screening once something works."""
        plan = plan_for(patient)
        return plan.changed(blocks=plan.blocks[: [each.kind for each in plan.blocks].index("matrix") + 1])

    monkeypatch.setattr("workstation.screening.simulation.plan_for", up_to_the_matrix)
    clinic = SimulatedSession(store, "typical", 0, "es")
    clinic.step_s, patient = LONG_STEP_S, clinic.patient
    best = recommend(simulate_screening(clinic, store)).candidates[0].block
    store.save_settings(patient.id, settings_to_keep(best.kind, store.settings(patient.id), patient))
    clinic.calibrate_until_clear(best.run_ids)
    assert clinic.practise()
    run = clinic.speak("¿Vendrá mañana el médico?").run
    assert [each.utterance.text for each in run.selections if each.utterance] == ["¿Vendrá mañana el médico?"]
