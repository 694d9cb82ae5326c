"""Which flashes a stored run showed, and so which runs may be learnt from together."""

from contextlib import suppress

from paradigms.visual_erp.settings import Variant
from workstation.protocols.registry import find_paradigm
from workstation.records.rows import RunRecord
from workstation.records.settings import Settings


def settings_of(run: RunRecord) -> Settings:
    return Settings.model_validate_json(run.settings)


def _own_settings(run: RunRecord) -> Settings | None:
    """Returns None where the settings do not tell what was shown: for an import, or if they are damaged."""
    with suppress(ValueError):
        return None if run.kind == "import" else settings_of(run)
    return None


def flashes_of(run: RunRecord) -> frozenset[Variant]:
    """Returns the paces and kinds of flash that a run showed, or none if they are not known."""
    settings = _own_settings(run)
    return find_paradigm(run.paradigm).variants(settings) if settings else frozenset()


def is_search(run: RunRecord) -> bool:
    settings = _own_settings(run)
    return settings is not None and settings.matrix.searches


def goes_with(run: RunRecord, settings: Settings) -> bool:
    """Returns whether a run may be learnt from together with a calibration that has these settings."""
    flashes = flashes_of(run)
    same = not flashes or flashes == find_paradigm(settings.paradigm).variants(settings)
    return same and is_search(run) == settings.matrix.searches
