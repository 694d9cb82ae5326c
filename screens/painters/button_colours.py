"""Turns a button's colour into a ground and an edge that are safe on the patient's black display.

The hue is kept. The luminance is whatever leaves the words their contrast and the cues their lead.
"""

from functools import lru_cache

from PySide6.QtGui import QColor

GAMMA = 2.2
# WCAG's level AAA, which all words have between trials, and a little for rounding.
_CONTRAST = 7.2
# What WCAG adds to both luminances of a contrast.
_FLARE = 0.05
# Enough to tell dimmed pastels apart, and too little for what WCAG 2.3.1 calls a saturated red.
_SATURATION = 0.6
_GREY_BELOW = 0.06
# A ground stays well below the change of 0.1 that counts as a flash, since it goes when the words dim.
_BRIGHTEST_GROUND = 0.06
# As bright as resting words, and far below the frames that point something out.
_EDGE = 0.18


def luminance(colour: QColor) -> float:
    """Returns the relative luminance, as WCAG defines it."""
    red, green, blue = (
        level / 12.92 if level <= 0.04045 else ((level + 0.055) / 1.055) ** 2.4
        for level in (colour.redF(), colour.greenF(), colour.blueF())
    )
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)


def ground_colour(colour: str, ink: QColor, opacity: float = 1.0) -> QColor | None:
    """Returns the brightest ground on which the ink keeps 7:1 when both are drawn with that opacity.

    There is none for a button without a hue, or for an ink that is too dim.
    """
    share = opacity**GAMMA
    room = (share * luminance(ink) + _FLARE) / _CONTRAST - _FLARE
    return _with_luminance(colour, min(_BRIGHTEST_GROUND, room / share)) if room > 0 else None


def edge_colour(colour: str, no_brighter_than: QColor | None = None) -> QColor | None:
    """Returns the colour of a button's frame, or None for a button without a hue."""
    return _with_luminance(colour, luminance(no_brighter_than) if no_brighter_than else _EDGE)


@lru_cache(maxsize=512)
def _with_luminance(colour: str, most: float) -> QColor | None:
    # White and grey are the plain buttons of other programs.
    if not colour or (own := QColor(colour)).hsvSaturationF() < _GREY_BELOW:
        return None
    shades = (QColor.fromHsv(own.hsvHue(), round(255 * _SATURATION), value) for value in range(255, -1, -3))
    return next(shade for shade in shades if luminance(shade) <= most)
