"""Which responses a simulated patient has."""

from dataclasses import dataclass
from typing import Literal

from models.errors import InputError
from models.translation import Text, _, lazy


@dataclass(frozen=True)
class Movement:
    """A small movement that a simulated patient can make at will."""

    kind: Literal["glance", "twitch"]
    size_uv: float
    """A glance's step, or a twitch's RMS over its muscle."""
    length_s: float
    latency_s: float
    """The median time from a cue to its start."""
    latency_spread: float
    """The standard deviation of that time's logarithm."""
    missing: float
    """The share of tries in which nothing moves."""


GLANCE = Movement("glance", 90.0, length_s=0.5, latency_s=0.5, latency_spread=0.25, missing=0.02)
TWITCH = Movement("twitch", 12.0, length_s=0.4, latency_s=1.2, latency_spread=0.2, missing=0.12)


@dataclass(frozen=True)
class Profile:
    """One kind of simulated patient: the strength of each response, which is 0 if it is absent."""

    name: str
    description: Text
    visual_erp: float = 0.0
    """Size of the response to an attended flash; 1 gives a single-flash AUC of about 0.85."""
    auditory_erp: float = 0.0
    """The same for sounds; with 1, about 80 % of the nine tones are told right (Höhne 2015: 78 %)."""
    eye_twitch_uv: float = 0.0
    """How far the eyes move when the cued option is presented."""
    moves_eyes: bool = True
    """On command."""
    alpha_uv: float = 6.0
    mu_and_beta_uv: tuple[float, float] = (0.0, 0.0)
    erd_depth: float = 0.0
    """By what share imagining a movement lowers its rhythms, on average."""
    erd_movements: tuple[str, ...] = ("left", "right", "feet")
    erd_area: str = ""
    """The limb whose area every movement lowers, where they do not each have their own."""
    lrp_uv: float = 0.0
    scp_uv: float = 0.0
    movement: Movement | None = None


PROFILES = {
    profile.name: profile
    for profile in (
        Profile(
            "typical",
            lazy("Responds about as well as people in the studies"),
            visual_erp=1.0,
            auditory_erp=1.0,
            mu_and_beta_uv=(4.0, 2.5),
            erd_depth=0.15,
            lrp_uv=4.0,
            scp_uv=7.0,
            movement=GLANCE,
        ),
        Profile(
            "no-gaze", lazy("No visual response; responds to sounds"), auditory_erp=1.0, moves_eyes=False
        ),
        Profile(
            "imagery-only",
            lazy("No ERP and no alpha; a beta ERD for the right hand and the feet"),
            alpha_uv=0.0,
            mu_and_beta_uv=(0.0, 4.0),
            erd_depth=0.3,
            erd_movements=("right", "feet"),
        ),
        Profile(
            "weak-erp", lazy("A weak response to flashes and sounds"), visual_erp=0.42, auditory_erp=0.38
        ),
        Profile(
            "weak-imagery",
            lazy("No ERP; imagery that is right about 7 times in 10"),
            mu_and_beta_uv=(4.0, 2.5),
            erd_depth=0.115,
            lrp_uv=1.0,
        ),
        Profile(
            "one-rhythm",
            lazy("No ERP; one motor rhythm that falls for any movement"),
            mu_and_beta_uv=(5.0, 4.0),
            erd_depth=0.4,
            erd_area="right",
        ),
        Profile("scp-only", lazy("Slow potentials alone"), scp_uv=11.0),
        Profile(
            "eye-mover",
            lazy("No brain response, but eyes that follow the cue"),
            eye_twitch_uv=40.0,
            movement=GLANCE,
        ),
        Profile(
            "twitch",
            lazy("No brain response; a faint, late twitch of one muscle"),
            moves_eyes=False,
            movement=TWITCH,
        ),
        Profile("no-control", lazy("Background EEG alone"), moves_eyes=False),
    )
}


def find_profile(name: str) -> Profile:
    if name not in PROFILES:
        raise InputError(
            _("There is no profile named '{name}'; choose from {profiles}.").format(
                name=name, profiles=", ".join(PROFILES)
            )
        )
    return PROFILES[name]
