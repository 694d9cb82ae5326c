"""Everything that a clinician can set for one patient."""

from collections.abc import Mapping
from operator import attrgetter
from typing import Any, Literal, Self, TypeAlias

from pydantic import Field, JsonValue, field_validator, model_validator

from devices.recordings.markers import parse_meanings
from models.erp.catalogue import DEFAULT_DECODER
from models.language.folders import DEFAULT_LANGUAGE, rules_of
from models.translation import _
from paradigms.auditory_erp.settings import HearingSettings
from paradigms.cued_movement import MovementSettings
from paradigms.interfaces import FAINTEST, Grid
from paradigms.layout import arrange, make_grid, preset_for
from paradigms.look import Look
from paradigms.stopping import Stopping
from paradigms.switch.gate import SwitchSettings
from paradigms.two_class.settings import ImagerySettings, ScpSettings
from paradigms.visual_erp.settings import MatrixSettings
from paradigms.wording import wording
from workstation.records.values import Checked

Reference: TypeAlias = Literal["recorded", "average", "mastoids"]

_MOST_PHRASES = 33
# Slow and high together stretch speech to twice its length, which is the most that `reshaped` can do.
SPEEDS = (0.6, 1.5)
MOST_SEMITONES = 3


class ImpedanceLimits(Checked):
    """Where a contact stops being good, and where it stops being usable."""

    good_kohm: float = Field(5.0, gt=0)
    usable_kohm: float = Field(10.0, gt=0)

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.good_kohm > self.usable_kohm:
            raise ValueError(_("The limit for a good contact cannot lie above the limit for a usable one."))
        return self


class SoundSettings(Checked):
    """Which outputs play the stimuli and the messages, and how loudly."""

    headphones: str = ""
    """The output for stimuli, by name. Empty for the system's own, as with the loudspeaker."""
    loudspeaker: str = ""
    """The output for the patient's messages and the alarm."""
    volume_db: float = Field(-6.0, ge=-50, le=0)
    """Below the ceiling."""
    swapped: bool = False


class SpeechSettings(Checked):
    """How the patient's messages sound. Stimuli and recordings take no notice of it."""

    espeak_woman: bool = False
    """eSpeak speaks as a woman, also when it stands in for another voice."""
    speed: float = Field(1.0, ge=SPEEDS[0], le=SPEEDS[1])
    pitch_semitones: int = Field(0, ge=-MOST_SEMITONES, le=MOST_SEMITONES)


class NightCall(Checked):
    """The result of a test: the faintest level at which this patient's call came through."""

    basis: str
    """What it was tested with."""
    level: int = Field(ge=0, le=FAINTEST)
    call_s: float = Field(ge=0)


class Settings(Checked):
    """One patient's settings. Every run stores a copy."""

    paradigm: str = "matrix"
    grid: Grid = Field(default_factory=lambda: preset_for(DEFAULT_LANGUAGE))
    matrix: MatrixSettings = MatrixSettings()
    imagery: ImagerySettings = ImagerySettings()
    scp: ScpSettings = ScpSettings()
    movement: MovementSettings = MovementSettings()
    hearing: HearingSettings = HearingSettings()
    options: dict[str, dict[str, JsonValue]] = Field(default_factory=dict)
    """By paradigm: the settings of those that have no group of their own above."""
    sound: SoundSettings = SoundSettings()
    marker_meanings: str = ""
    """For imported and replayed files, as in `T1=left,T2=right`."""
    file_roles: dict[str, Literal["eeg", "eog", "other"]] = Field(default_factory=dict)
    """Where a clinician has corrected what an imported channel is taken for."""
    file_channels: tuple[str, ...] = ()
    """The channel map for those files whose channels are only numbered."""
    stopping: Stopping = Stopping()
    countdown_s: float = Field(5.0, ge=0, le=120)
    pause_s: float = Field(3.5, ge=1, le=60)
    calibration_trials: int = Field(14, ge=3, le=100)
    calibration_rounds: int = Field(10, ge=2, le=50)
    decoder: str = DEFAULT_DECODER
    reference: Reference = "recorded"
    cleans_eyes: Literal["if they follow the cue", "always", "never"] = "if they follow the cue"
    limits: ImpedanceLimits = ImpedanceLimits()
    left_out: tuple[str, ...] = ()
    predicts: bool = True
    suggestions: Literal["if they help", "always", "never"] = "if they help"
    names: tuple[str, ...] = ()
    ngram_file: str = ""
    """In the patient's folder. It replaces the built-in dictionary."""
    neural_file: str = Field("", pattern=r"^([0-9a-f]{12}\.gguf)?$")
    """Among the data folder's language models. It advises the dictionary."""
    voice: str = ""
    """An eSpeak NG voice; empty for the patient's language."""
    piper_file: str = Field("", pattern=r"^([0-9a-f]{12}\.onnx)?$")
    piper_name: str = Field("", max_length=255)
    """By this the voice is named, also on a computer that lacks it."""
    system_voice: str = ""
    speech: SpeechSettings = SpeechSettings()
    chime: bool = False
    """Before each message."""
    look: Look = Look()
    switch: SwitchSettings = SwitchSettings()
    boards_file: str = Field("", pattern=r"^(boards-[0-9a-f]{12}\.json)?$")
    """In the patient's folder. It takes the place of `phrases`."""
    book_file: str = Field("", pattern=r"^(book-[0-9a-f]{12}\.txt)?$")
    read_up_to: int = Field(0, ge=0)
    """In characters, as is the bookmark."""
    bookmark: int = Field(0, ge=0)
    phrases: tuple[str, ...] | None = None
    """None for the language's own, as with the questions."""
    questions: dict[str, bool] | None = None
    yes_sign: str = Field("", max_length=150)
    no_sign: str = Field("", max_length=150)
    """How the patient says yes and no without the computer, for the printed sheet."""
    rest_after: int = Field(3, ge=1, le=20)
    """Trials in a row that chose nothing."""
    night_calls: dict[str, NightCall] = Field(default_factory=dict)
    """By paradigm."""
    night_clock: bool = False
    adapts: Literal["never", "copy", "confident"] = "confident"
    """With `confident` the model also learns from the choices that stand in the patient's statements."""
    eeg_budget_gb: float | None = Field(None, ge=0)
    """For the EEG of free use. None keeps all of it, and 0 none."""
    full_screen: bool = False
    """Also with a single monitor. A second monitor is always filled."""

    def espeak_for_messages(self, language: str) -> str:
        """Returns the name of the eSpeak voice that speaks this patient's own words."""
        name = self.voice or rules_of(language).voice
        return f"{name.partition('+')[0]}+f2" if self.speech.espeak_woman else name

    def value_at(self, path: str) -> Any:
        """Returns the setting at a path such as `decoder` or `stopping.rule`."""
        return attrgetter(path)(self)

    def changes_for(self, values: Mapping[str, object]) -> dict[str, Any]:
        """Returns the arguments of `changed` that set these paths, and keep the rest of their groups."""
        changes: dict[str, Any] = {}
        for path, value in values.items():
            group, _dot, name = path.partition(".")
            if name:
                changes.setdefault(group, dict(getattr(self, group)))[name] = value
            elif isinstance(value, dict):
                changes.setdefault(group, dict(getattr(self, group))).update(value)
            else:
                changes[path] = value
        return changes

    def within(self, group: str, **changes: Any) -> Self:
        return self.changed(**{group: dict(getattr(self, group)) | changes})

    def translated(self, before: str, after: str) -> "Settings":
        """Returns the settings in another language.

        Whatever was still the old one's own becomes the new one's.
        """
        old = wording(before)
        return self.changed(
            grid=preset_for(after) if self.grid == preset_for(before) else self.grid,
            phrases=None if self.phrases == old.phrases else self.phrases,
            questions=None if self.questions == old.questions else self.questions,
        )

    @field_validator("grid")
    @classmethod
    def _check_grid(cls, grid: Grid) -> Grid:
        return make_grid(grid)

    @field_validator("marker_meanings")
    @classmethod
    def _check_meanings(cls, text: str) -> str:
        parse_meanings(text)
        return text

    @field_validator("phrases")
    @classmethod
    def _check_phrases(cls, phrases: tuple[str, ...] | None) -> tuple[str, ...] | None:
        if phrases is None:
            return None
        if not 2 <= len(phrases) <= _MOST_PHRASES:
            raise ValueError(
                _("The phrase board holds 2 to {most_phrases} phrases, not {count}.").format(
                    most_phrases=_MOST_PHRASES, count=len(phrases)
                )
            )
        make_grid(arrange(phrases))
        return phrases

    @field_validator("questions")
    @classmethod
    def _check_questions(cls, questions: dict[str, bool] | None) -> dict[str, bool] | None:
        # Otherwise a patient who always gives the same answer could pass.
        if questions is not None and not 6 <= len(questions) == 2 * sum(questions.values()):
            raise ValueError(
                _("The check needs as many questions with yes as with no, and at least three of each.")
            )
        return questions
