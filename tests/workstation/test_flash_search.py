"""The search among paces and kinds of flash: its plan, its statistics, and the models that follow it."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from models.errors import InputError
from paradigms.applications.copying import CopyTask
from paradigms.layout import symbols_in
from paradigms.visual_erp.flashing import WHITE
from tests.benchmarks.flash_search import LINES, advice, drawn_search, equally_fast
from tests.clinic_stores import talker
from workstation.calibration.erp.comparison import compare
from workstation.offline import training
from workstation.offline.shown_flashes import goes_with
from workstation.offline.simulated_session import SimulatedSession
from workstation.protocols.flash_search import conclusion, with_variant
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import RunRecord
from workstation.records.run_plan import RunPlan
from workstation.records.settings import Settings
from workstation.safety.rules import cautions, new_hazard

SLOW = Settings().within("matrix", lit_s=0.125, dark_s=0.275)


def planned(settings, sought="kind", seed=0):
    return find_paradigm(settings.paradigm).search(settings, sought, np.random.default_rng(seed))


def varied(search):
    turns = [dict(turn) for turn in search.matrix.turns]
    return {field for field in turns[0] if len({turn[field] for turn in turns}) > 1}


@pytest.mark.parametrize(
    ("settings", "sought", "fields"),
    [
        (Settings(), "kind", {"colours"}),
        (LINES, "kind", {"colours", "checkerboard"}),
        (Settings(paradigm="checkerboard"), "kind", {"colours", "checkerboard"}),
        (LINES.within("look", two_steps=True), "kind", {"colours"}),
        (SLOW, "kind", {"colours", "highlight"}),
        (SLOW.changed(paradigm="rsvp"), "kind", {"colours"}),
        (LINES, "pace", {"soa_s"}),
    ],
)
def test_a_search_is_short_balanced_and_within_the_flash_limit(settings, sought, fields):
    spec, search = find_paradigm(settings.paradigm), planned(settings, sought)
    turns, variants = search.matrix.turns, spec.variants(search)
    assert varied(search) == fields
    assert spec.variants(settings) < variants
    assert all(set(turns[at : at + len(variants)]) == variants for at in range(0, len(turns), len(variants)))
    assert turns != planned(settings, sought, seed=1).matrix.turns
    assert (search.calibration_trials, spec.calibration_s(search) < 8.5 * 60) == (len(turns), True)
    assert not any(new_hazard(settings, with_variant(settings, variant)) for variant in variants)
    assert Settings.model_validate_json(search.model_dump_json()) == search


def test_a_search_never_makes_flashes_beyond_the_limit_worse():
    beyond = Settings().within("matrix", highlight="background")
    assert ("background", True) not in {turn.kind[1:] for turn in planned(beyond).matrix.turns}
    assert min(turn.soa_s for turn in planned(beyond, "pace").matrix.turns) == 0.125
    with pytest.raises(InputError, match="beyond WCAG"):
        planned(SLOW.within("matrix", highlight="background"), "pace")
    # Whoever asks for the hazard of such a run is told of its worst turn.
    hurried = SLOW.within("matrix", turns=planned(beyond).matrix.turns)
    assert find_paradigm("matrix").flash_hazard(hurried).beyond


@pytest.mark.parametrize(("settings", "sought"), [(LINES, "kind"), (SLOW, "kind"), (LINES, "pace")])
def test_each_trial_shows_its_turn(settings, sought):
    search = planned(settings, sought)
    paradigm = find_paradigm("matrix").build_for_calibration(search, np.random.default_rng(0))
    offer, lines = CopyTask(search.grid, symbols_in(search.grid), False).offer(), len(search.grid) + 6
    for trial in range(1, 7):
        paradigm.begin(offer, 0.0)
        flashes, turn = paradigm.plan(1000.0), search.matrix.turn(trial)
        assert np.diff([flash.due_s for flash in flashes]).min() == pytest.approx(turn.soa_s)
        assert any(flash.look.colour != WHITE for flash in flashes) == turn.colours
        assert (len(flashes) > lines * search.calibration_rounds) == turn.checkerboard
        assert paradigm.board.highlight == turn.highlight


@pytest.mark.parametrize(
    ("settings", "sought"), [(Settings(), "kind"), (LINES, "kind"), (Settings(), "pace")]
)
def test_chance_and_tiring_seldom_change_the_setting(settings, sought):
    random, truth = np.random.default_rng(0), equally_fast(settings, 0.82)
    changes = [advice(settings, drawn_search(settings, sought, truth, random, 0.3)) for _ in range(40)]
    # Taking the best of them would change it in half of the searches or more.
    assert sum(change is not None for change in changes) <= 5


def test_a_clear_lead_is_taken_once_and_a_longer_round_counts_against_its_kind():
    def truth(variant):
        return (2.0 if variant.colours else 0.8) * (1.1 if variant.checkerboard else 1.0)

    compared = drawn_search(LINES, "kind", truth, np.random.default_rng(0))
    assert all(rated.low < rated.bits_per_minute < rated.high for rated in compared)
    best = advice(LINES, compared)
    assert best.kind == (False, "glyph", True)
    assert advice(with_variant(LINES, best), compared) is None
    result = SimpleNamespace(compared=compared, is_artefact=False)
    assert conclusion(result, best, 0.1) == "Nothing beats the present setting beyond chance, so keep it."
    result.is_artefact = True
    assert "says nothing" in conclusion(result, compared[0].variant, 0.1)


def test_the_checkerboard_is_a_paradigm_of_its_own():
    compared = drawn_search(LINES, "kind", lambda v: 2.5 if v.checkerboard else 0.5, np.random.default_rng(0))
    taken = with_variant(LINES, advice(LINES, compared))
    assert (taken.paradigm, taken.matrix.turns, taken.matrix.lit_s) == ("checkerboard", (), 0.062)


def test_too_few_trials_compare_nothing():
    search = planned(Settings())
    trials = list(zip(search.matrix.turns, np.linspace(1, 2, 16), strict=True))
    assert (compare(trials[:5], search), len(compare(trials[:6], search))) == ((), 2)
    assert compare([trial for trial in trials if trial[0].colours], search) == ()


def test_only_runs_with_the_same_flashes_are_learnt_from_together():
    def run(settings, kind="calibration"):
        return RunRecord.model_construct(kind=kind, paradigm="matrix", settings=settings.model_dump_json())

    usual, coloured = Settings(), Settings().within("matrix", colours=True)
    runs = [run(usual), run(coloured), run(SLOW), run(planned(usual)), run(SLOW, "import")]
    assert [goes_with(each, usual) for each in runs] == [True, False, False, False, True]
    assert [goes_with(each, planned(usual, seed=1)) for each in runs] == [False, False, False, True, False]
    assert goes_with(runs[0].model_copy(update={"settings": "{damaged"}), coloured)
    assert not goes_with(run(usual.within("matrix", paces_s=(0.1, 0.125, 0.15))), usual)


@pytest.mark.parametrize(
    ("colours", "verdict", "compared", "used"),
    [
        (False, "weak", None, False),
        (True, "weak", None, False),
        (True, "control", None, True),
        (True, "none", None, False),
        (False, "control", (), False),
    ],
)
def test_neither_a_poorer_model_nor_that_of_a_search_displaces_one_that_works(
    ward, monkeypatch, colours, verdict, compared, used
):
    patient = next(patient for patient in ward.patients() if patient.simulated)
    settings = ward.settings(patient.id).within("matrix", colours=colours)
    ward.save_settings(patient.id, settings)
    model, flashes = (
        ward.load_model(ward.model_in_use(patient.id)),
        find_paradigm("matrix").variants(settings),
    )
    found = {"verdict": verdict, "flashes": tuple(flashes), "compared": compared}
    about = model.description.model_copy(update={"result": model.description.result.model_copy(update=found)})
    monkeypatch.setattr(training, "fit_model", lambda *_: (replace(model, description=about), []))
    monkeypatch.setattr(training, "forecast_for", lambda *_: None)
    monkeypatch.setattr(training, "patient_predictor", lambda *_: None)
    record = training.train_model(ward, patient.id, [])
    assert (ward.model_in_use(patient.id) == record) == used


def test_the_patient_keeps_the_flashes_of_their_model_until_another_is_in_use(ward):
    patient = talker(ward)
    ward.save_settings(patient.id, coloured := ward.settings(patient.id).within("matrix", colours=True))
    session = SimulatedSession(ward, "typical", 1, patient=patient)
    shown = {}
    for kind in ("free", "copy", "calibration"):
        stored = session.start(RunPlan(kind, session.session.id, "A"))
        shown[kind] = stored.settings.matrix.colours
        session.finish(stored)
    assert shown == {"free": False, "copy": False, "calibration": True}
    (caution,) = cautions(coloured, session.model, ward.models(patient.id))
    assert "keeps the earlier kind of flash" in caution


def test_a_models_flashes_do_not_come_back_if_they_are_more_hazardous(model):
    spec, slow = find_paradigm("matrix"), SLOW.within("matrix", highlight="background")
    result = model.description.result.model_copy(update={"flashes": tuple(spec.variants(slow))})
    assert spec.as_learnt(SLOW, result) == slow
    # At the usual pace, lit backgrounds are beyond the limit.
    assert spec.as_learnt(Settings(), result) == Settings()
    assert "Calibrate again" in spec.cautions(Settings(), result)[-1]
