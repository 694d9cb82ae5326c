"""A setting's flashes against WCAG 2.3.1: over three a second, on over a quarter of any 10° of vision."""

import math
from dataclasses import dataclass

from paradigms.interfaces import Grid
from paradigms.look import STAGE, Look
from paradigms.visual_erp.settings import MatrixSettings

MOST_PER_S, MOST_AREA = 3.0, 0.25
_FIELD = 2 * math.tan(math.radians(5))
GLYPH_SHARE = 0.14
"""The most of its cell that a letter, a word or an icon lights at the usual size."""
_PICTURE_SHARE = 0.8
_WIDE = 16 / 9
# Menus and confirming have cells this large, whatever the keyboard.
_FEWEST_LINES = 3
# Of 10° of vision. The strokes of a larger letter would fill more of it than `GLYPH_SHARE`.
_LARGEST_GLYPH = 0.36


@dataclass(frozen=True)
class Hazard:
    """The rate, area and colour of a setting's flashes.

    Each flash on the screen counts, although a single cell flashes less often.
    """

    per_s: float
    area: float
    """The most that lights at once, as a share of 10° of vision."""
    red: bool
    """Some flashes are a saturated red."""

    @property
    def beyond(self) -> bool:
        return self.per_s > MOST_PER_S and self.area > MOST_AREA

    def exceeds(self, other: "Hazard") -> bool:
        """Tells whether this hazard is beyond the limit, and worse in some way than the other."""
        worse = self.per_s > other.per_s + 1e-6 or self.area > other.area + 1e-6 or self.red > other.red
        return self.beyond and (worse or not other.beyond)


def largest_glyph(look: Look) -> float:
    """Returns the font size that the display keeps its options within, as a share of the screen's height."""
    return _LARGEST_GLYPH * look.size * _FIELD * look.distance_cm / _height_cm(look)


def _height_cm(look: Look) -> float:
    return 2.54 * look.diagonal_in / math.hypot(_WIDE, 1)


def hazard_of(matrix: MatrixSettings, look: Look, grid: Grid, one_place: bool) -> Hazard:
    """Returns the hazard of these settings.

    `one_place` is for a stream of single options. A search counts with the worst of its turns.
    """
    shown = [matrix.shown_as(turn) for turn in matrix.turns] or [matrix]
    height_cm = _height_cm(look)
    width, height = STAGE[0] * look.width * _WIDE * height_cm, STAGE[1] * look.height * height_cm
    field, filled = _FIELD * look.distance_cm, GLYPH_SHARE * look.size**2
    rows, columns = min(len(grid), _FEWEST_LINES), min(len(grid[0]), _FEWEST_LINES)
    across, down = min(field, width / columns), min(field, height / rows)
    if one_place:
        lit = min(field, 0.6 * width) * min(field, 0.4 * height)
    elif any(each.highlight == "background" for each in shown):
        filled = 1.0
        lit = max(down * min(field, width), across * min(field, height))
    elif look.flash_picture:
        filled = _PICTURE_SHARE
        lit = min(across, down) * min(field, max(width, height))
    else:
        lit = max(down * min(field, width), across * min(field, height))
    soa_s = min(each.soa_s for each in shown)
    return Hazard(1 / soa_s, filled * lit / field**2, any(each.colours for each in shown))
