"""What a new model is expected to give its patient: the speed of writing, of a need and of a call."""

from models.language.predictor import Predictor
from workstation.calibration.description import AnyModel
from workstation.protocols.registry import find_paradigm
from workstation.protocols.spec_values import ForecastMethod
from workstation.records.results import Forecast
from workstation.records.settings import Settings
from workstation.safety.rules import unattended
from workstation.simulation.board_forecast import forecast_need
from workstation.simulation.dialogue_forecast import Rehearsal, forecast_writing
from workstation.simulation.drawn_scores import DrawnScores, RecoveringScores, normal_scores
from workstation.simulation.help_forecast import forecast_help

_FORECAST_CALLS, _FORECAST_NEEDS = 11, 7


def calibrated_scores(model: AnyModel) -> DrawnScores:
    """What the calibration says of the scores to come."""
    about = model.description
    if about.classes:
        return normal_scores(about.d_prime, evoked=False)
    return RecoveringScores(model.figures.target_scores, model.figures.nontarget_scores, about.d_prime)


def forecast_for(model: AnyModel, settings: Settings, language: str, predictor: Predictor | None) -> Forecast:
    spec, about = find_paradigm(settings.paradigm), model.description
    drawn, reading_s = calibrated_scores(model), model.scored_after_s
    daily, speed = unattended(about.fitted(settings)), None
    if spec.forecast is not ForecastMethod.NONE:
        own = settings if spec.evoked else daily
        speed = forecast_writing(Rehearsal(drawn, own, language, predictor, reading_s, about.classes))
    calls = forecast_help(drawn, daily, language, reading_s, 0, _FORECAST_CALLS, about.classes)
    # Any other patient goes straight to the speller.
    on_board = about.result.verdict == "weak" or not spec.evoked
    need_s = (
        forecast_need(drawn, daily, language, reading_s, 0, _FORECAST_NEEDS, about.classes)
        if on_board
        else None
    )
    return (speed or Forecast()).model_copy(update={"help_s": calls.median, "need_s": need_s})
