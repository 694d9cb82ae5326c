"""What must hold for every paradigm, built in or added."""

from contextlib import nullcontext
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QWidget

from devices.amplifiers.simulated import SimulatedAmplifier
from devices.synthetic.head import Head
from devices.synthetic.profiles import find_profile
from models.errors import InputError
from models.evidence.sequential_check import SequentialCheck
from models.language.folders import LANGUAGES
from paradigms.sounds import Sound
from paradigms.visual_erp.flashing import Flash
from paradigms.wording import wording
from screens.display.painting import paint_scene
from screens.forms.settings import SettingsForm
from screens.paradigm_views import VIEWS
from workstation.calibration.families import labels_of
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import simulated_patient
from workstation.records.settings import Settings
from workstation.safety.access import Grade
from workstation.safety.rules import require_may_run
from workstation.screening.blocks import part_s, practice_s, ruled_out


def first_trial(spec, settings):
    """The calibration's dialogue, and what it presents first."""
    random = np.random.default_rng(0)
    task = spec.cued_task(settings, None, wording("en"), random)
    dialogue = spec.dialogue(
        spec.build_for_calibration(settings, random), task, settings, "en", "calibration"
    )
    return dialogue, [cue.stimulus for cue in dialogue.plan(0.0, 60.0) if not cue.stimulus.filler]


def check_spec(name):
    spec, settings = find_paradigm(name), Settings(paradigm=name)
    stimuli = first_trial(spec, settings)[1]
    # What it says of itself is what it presents.
    assert spec.flashes == any(isinstance(stimulus.look, Flash) for stimulus in stimuli)
    assert (
        spec.by_ear
        == any(isinstance(stimulus.look, Sound) for stimulus in stimuli)
        == bool(spec.sounds(settings))
    )
    assert spec.evoked == (not stimuli[0].classes)
    assert labels_of(name)
    assert spec.calibration_s(settings) > 30
    assert spec.instruction(settings).endswith(".")

    amplifier = SimulatedAmplifier(Head(find_profile("typical"), 0)).info
    patient = simulated_patient("typical").changed(photosensitive="yes")
    with pytest.raises(InputError, match="photosensitive") if spec.flashes else nullcontext():
        require_may_run("calibration", patient, settings, amplifier, None, Grade.TRAINING)
    assert bool(ruled_out(name, patient)) == spec.flashes

    assert sum(spec.screening.shares) == pytest.approx(1)
    assert all(spec.screening.script in wording(language).scripts for language in LANGUAGES)
    assert 0 < practice_s(name, settings, patient) < part_s(name, settings, patient) < 900

    if check := spec.morning_check:
        classes = () if spec.evoked else stimuli[0].classes[:2]
        task = spec.check_task(settings, classes, check.most_trials, wording("en"), np.random.default_rng(0))
        assert spec.check_chance(settings) >= 1 / len(task.offer().prior)
        limits = SequentialCheck(0.9, spec.check_chance(settings), check.most_trials)
        assert limits.outcome(limits.trials, limits.trials) == "passed"
        assert check.top_up_trials > 0


def check_view(qtbot, name):
    spec, settings = find_paradigm(name), Settings(paradigm=name)
    dialogue, stimuli = first_trial(spec, settings)
    scene = dialogue.scene(stimuli[0].due_s)
    images = [QImage(640, 360, QImage.Format.Format_RGB32) for _ in range(2)]
    for image, board in zip(images, (scene.board, None), strict=True):
        with QPainter(image) as painter:
            paint_scene(painter, QRectF(image.rect()), replace(scene, board=board), stimuli[0])
    assert images[0] != images[1]

    assert type(spec.resting_board(settings, "en")) is type(scene.board)

    if VIEWS[spec.view].plots:
        qtbot.addWidget(VIEWS[spec.view].new_plots())
    saved = {}
    qtbot.addWidget(parent := QWidget())
    assert SettingsForm(parent, settings, saved.update).try_to_save()
    assert settings.changed(**saved).changed(options={}) == settings
