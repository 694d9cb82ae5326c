"""The settings of the visual ERP (P300) paradigms."""

from models.erp.catalogue import DECODERS
from models.translation import _, lazy
from screens.settings_tabs.fields import Fields, Tab
from workstation.records.settings import Settings

EYE_CLEANING = {
    "if they follow the cue": lazy("If the eyes follow the cue"),
    "always": lazy("Always"),
    "never": lazy("Never"),
}


def flashes_tab(settings: Settings) -> Tab:
    parts = {"glyph": _("The symbol"), "background": _("The cell's background")}
    fields = Fields(settings)
    fields.number("matrix.lit_s", _("Lit for"), (16, 1000), "ms")
    fields.number("matrix.dark_s", _("Dark for"), (16, 1984), "ms")
    fields.number("matrix.comfortable_s", _("Fastest comfortable pace"), (75, 2000), "ms")
    fields.choice("matrix.highlight", _("What lights up"), parts)
    fields.choice("matrix.colours", _("Colour"), {False: _("White"), True: _("Six colours at random")})
    fields.number("pause_s", _("Pause between letters"), (1, 60), "s", 1)
    fields.number("calibration_trials", _("Letters to calibrate on"), (3, 100))
    return fields.tab(_("After changing the timing or the look, calibrate again: the response changes too."))


def erp_decoder_tab(settings: Settings) -> Tab:
    decoders = {name: spec.title for name, spec in DECODERS.items() if not spec.needs_sounds}
    references = {
        "recorded": _("As recorded"),
        "average": _("Average of all channels"),
        "mastoids": _("Mastoids"),
    }
    fields = Fields(settings)
    fields.choice("decoder", _("Decoder"), decoders)
    fields.choice("reference", _("Reference"), references)
    fields.choice("cleans_eyes", _("Remove eye artefacts"), EYE_CLEANING)
    return fields.tab()
