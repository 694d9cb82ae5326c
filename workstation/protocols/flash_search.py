"""A search among paces or kinds of flash: what its variants are called, and what follows from its result."""

from collections.abc import Collection

from models.translation import _, lazy
from paradigms.visual_erp.settings import Variant
from workstation.records.results import Result
from workstation.records.settings import Settings

KEEPS_FLASHES = lazy(
    "The patient keeps the earlier kind of flash until a model for the new kind goes into use."
)


def with_variant(settings: Settings, variant: Variant) -> Settings:
    """Returns the settings with which the patient always gets these flashes."""
    paradigm = settings.paradigm
    if variant.checkerboard != (paradigm == "checkerboard"):
        paradigm = "checkerboard" if variant.checkerboard else "matrix"
    return settings.changed(paradigm=paradigm, matrix=dict(settings.matrix.shown_as(variant)) | {"turns": ()})


def name_of(variant: Variant, among: Collection[Variant]) -> str:
    """Names a variant by whatever sets it apart from the others."""
    names = {
        "soa_s": _("every {soa_ms:.0f} ms").format(soa_ms=1000 * variant.soa_s),
        "checkerboard": _("as a checkerboard") if variant.checkerboard else _("in rows and columns"),
        "highlight": _("on the background") if variant.highlight == "background" else _("on the symbol"),
        "colours": _("in six colours") if variant.colours else _("in one colour"),
    }
    return ", ".join(name for field, name in names.items() if len({getattr(v, field) for v in among}) > 1)


def recommended(result: Result, present: Variant, comfortable_s: float) -> Variant | None:
    """Returns the fastest variant that beats the present one beyond chance, if there is one.

    A pace that is faster than is comfortable needs no beating.
    """
    if result.is_artefact or not result.compared:
        return None
    tried = [rated.variant for rated in result.compared]
    allowed = [rated for rated in result.compared if rated.variant.soa_s >= comfortable_s]
    if _must_slow_down(result, present, comfortable_s):
        better = [rated for rated in allowed if rated.variant.kind == present.kind]
    elif present in tried:
        rivals = [
            rated for rated in result.compared if rated in allowed or rated.variant.soa_s == present.soa_s
        ]
        better = [rated for rated in rivals if tried.index(present) in rated.beats]
    else:
        better = []
    return max(better, key=lambda rated: rated.bits_per_minute).variant if better else None


def _must_slow_down(result: Result, present: Variant, comfortable_s: float) -> bool:
    slowest_s = max(rated.variant.soa_s for rated in result.compared or ())
    return present.soa_s < comfortable_s <= slowest_s


def conclusion(result: Result, present: Variant, comfortable_s: float) -> str:
    """Says what a search has shown for a patient who now has the present variant."""
    if not result.compared:
        return _("Too few letters were usable for a comparison. Run it again, to its end.")
    tried = [rated.variant for rated in result.compared]
    if (best := recommended(result, present, comfortable_s)) is None:
        if result.is_artefact or present not in tried:
            return _("This comparison says nothing of the present setting.")
        return _("Nothing beats the present setting beyond chance, so keep it.")
    if _must_slow_down(result, present, comfortable_s):
        sentence = _("The present pace is not comfortable. Flashing {how} came out best, perhaps by chance.")
    else:
        sentence = _("Flashing {how} beats the present setting beyond chance.")
    return sentence.format(how=name_of(best, [best, present]))
