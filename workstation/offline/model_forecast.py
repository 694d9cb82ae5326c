"""What a new model is expected to give its patient: the speed of writing, of a need and of a call."""

from typing import cast

from models.language.predictor import Predictor
from paradigms.wording import wording
from workstation.calibration.description import AnyModel
from workstation.calibration.movement.model import MovementDescription
from workstation.protocols.registry import find_paradigm
from workstation.protocols.spec_values import ForecastMethod
from workstation.records.results import Forecast
from workstation.records.settings import Settings
from workstation.safety.rules import unattended
from workstation.simulation.board_forecast import forecast_need
from workstation.simulation.dialogue_forecast import Rehearsal, forecast_writing
from workstation.simulation.drawn_presses import calibrated_presses
from workstation.simulation.drawn_scores import DrawnScores, RecoveringScores, normal_scores
from workstation.simulation.help_forecast import forecast_help
from workstation.simulation.press_forecast import MovementRehearsal, scanning_chars_per_minute
from workstation.simulation.typist import Typist

_FORECAST_CALLS, _FORECAST_NEEDS, _FORECAST_PHRASES = 11, 7, 3


def calibrated_scores(model: AnyModel) -> DrawnScores:
    """Returns what the calibration says of the scores to come."""
    about = model.description
    if about.classes:
        return normal_scores(about.d_prime, evoked=False)
    return RecoveringScores(model.figures.target_scores, model.figures.nontarget_scores, about.d_prime)


def forecast_for(model: AnyModel, settings: Settings, language: str, predictor: Predictor | None) -> Forecast:
    spec = find_paradigm(settings.paradigm)
    about = model.description
    if spec.forecast is ForecastMethod.PRESSES:
        return _forecast_scanning(cast(MovementDescription, about), settings, language, predictor)
    drawn = calibrated_scores(model)
    reading_s = model.scored_after_s
    daily = unattended(about.fitted(settings))
    speed = None
    if spec.forecast is not ForecastMethod.NONE:
        own = settings if spec.evoked else daily
        # We know how often people slip only for spellers with stimuli.
        rehearsal = Rehearsal(drawn, own, language, predictor, reading_s, about.classes, human=spec.evoked)
        speed = forecast_writing(rehearsal)
    # Any other patient goes straight to the speller.
    on_board = about.result.verdict == "weak" or not spec.evoked
    need_s = (
        forecast_need(drawn, daily, language, reading_s, 0, _FORECAST_NEEDS, about.classes)
        if on_board
        else None
    )
    return with_new_call(speed, model, settings, language).model_copy(update={"need_s": need_s})


def with_new_call(forecast: Forecast | None, model: AnyModel, settings: Settings, language: str) -> Forecast:
    """Returns the forecast with this EEG model's time to call, which is the quickest part to work out."""
    about = model.description
    daily = unattended(about.fitted(settings))
    calls = forecast_help(
        calibrated_scores(model), daily, language, model.scored_after_s, 0, _FORECAST_CALLS, about.classes
    )
    return (forecast or Forecast()).model_copy(update={"help_s": calls.median})


def _forecast_scanning(
    about: MovementDescription, settings: Settings, language: str, predictor: Predictor | None
) -> Forecast:
    phrases = wording(language).probes[:_FORECAST_PHRASES]
    rate = None
    if all(map(Typist(settings.grid, language).can_write, phrases)):
        rate = scanning_chars_per_minute(about, settings, language, predictor, phrases)
    rehearsal = MovementRehearsal(calibrated_presses(about), about, settings, language)
    calls = rehearsal.calls(0, _FORECAST_CALLS)
    needs = rehearsal.needs(0, _FORECAST_NEEDS)
    return Forecast(with_words=rate, bedside=True, help_s=calls.median, need_s=needs.median)
