"""The settings that a clinician does not see one by one, and the presets that set them together."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from models.translation import Text
from workstation.records.settings import Settings

Preset: TypeAlias = Literal["recommended", "paper", "own"]


@dataclass(frozen=True)
class Presets:
    """One paradigm's presets. A setting is named by its path, such as `stopping.rule`."""

    hidden: Mapping[str, Text] = field(default_factory=dict)
    """The captions of the settings that have no field in the window."""
    source: str = ""
    """The paper's author and year."""
    paper: Mapping[str, object] = field(default_factory=dict)
    """Where the paper departs from the defaults, in hidden settings and in others."""

    def values(self, stored: Settings) -> dict[Preset, dict[str, object]]:
        """Returns what each preset sets. `own` restores what is stored, and is there if no other does."""
        own = {path: stored.value_at(path) for path in (*self.hidden, *self.paper)}
        defaults = {path: Settings().value_at(path) for path in own}
        # A field in sight is the clinician's, and is reset only if the paper's preset may have set it.
        kept = {path: own[path] for path in own if path not in self.hidden}
        if self.unusual(stored):
            kept = {path: value for path, value in kept.items() if value != self.paper[path]}
        presets: dict[Preset, dict[str, object]] = {"recommended": defaults | kept}
        if self.paper:
            presets["paper"] = defaults | dict(self.paper)
        if self.followed_by(stored) == "own":
            presets["own"] = own
        return presets

    def followed_by(self, settings: Settings) -> Preset:
        """Returns the preset that these settings follow, or `own`."""
        unusual = self.unusual(settings)
        if not unusual:
            return "recommended"
        as_in_paper = all(settings.value_at(path) == value for path, value in self.paper.items())
        return "paper" if as_in_paper and set(unusual) <= set(self.paper) else "own"

    def unusual(self, settings: Settings) -> list[str]:
        """Returns the paths of the hidden settings that differ from their defaults."""
        return [path for path in self.hidden if settings.value_at(path) != Settings().value_at(path)]
