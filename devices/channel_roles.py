"""What a channel measures, as far as makers' and sleep laboratories' names tell it."""

import re
from collections.abc import Sequence

_EYE = re.compile(
    r"eog|(?<![a-z])(?:[lr]oc|[vh]eo[ulr]?|[lr]eo|[lis]o[12]|[lr][ul]e|[lr]e[ul]|eyes?(?:[lr]|left|right)?|[lr]eye"
    r"|augen?|oeil|blinks?|canth\w*|ocul\w*)(?![a-z])",
    re.IGNORECASE,
)
# In a sleep laboratory these are the eyes. On a geodesic net, whose numbers go on, they are scalp.
_SLEEP_EYE = re.compile(r"(?:eeg[ _:]*)?e[12](?:[-:/ ].*|[am][12])?", re.IGNORECASE)
_NET = re.compile(r"(?:eeg[ _:]*)?e(?:[3-9]|\d{2,3})(?:[-:/ ].*)?", re.IGNORECASE)
_NOT_EEG = re.compile(
    r"ecg|ekg|emg|resp|s[ap]o2|pulse|pleth|gsr|temp(?!oral)|status|trig|stim|marker|"
    r"event|photo|\baux|^pol |^dig |^(?:bat|cnt|valid|dt)$|buffer|rawcq|"
    r"^acc|^gyr|counter|battery|validation|time|clock|quality|contact|interpolat|"
    r"^(?:cq|eq)[ ._]|[ ._](?:cq|eq)$|"
    r"^optics|^headband|^(?:mc|fe|pm|pow)\.|"
    r"^mot\.|^mag|sample|packet|package|sequence|index|rssi|imped|^hsi|ppg|^eda|^trg|^ttl|^mkr|^din?\s*\d|digital|"
    r"sync|chin|^leg|tibial|flow|snor|thora|chest|abdo|position|heart|^hr$|^bpm",
    re.IGNORECASE,
)
# Inputs beside the cap's, into which anything may be plugged.
_SPARE = re.compile(r"\baux|^(?:pol )?(?:exg?|erg|ext|bip|misc|dc|x)[ _]?\d|^pol ", re.IGNORECASE)
_MUSCLE = re.compile(r"emg|chin", re.IGNORECASE)
_NUMBERED = re.compile(r"(?:eeg|exg|ch|chan|channel)?[ _]?\d+", re.IGNORECASE)


def names_an_eye(name: str, among: Sequence[str]) -> bool:
    return bool(_EYE.search(name) or (_SLEEP_EYE.fullmatch(name) and not any(map(_NET.fullmatch, among))))


def names_a_muscle(name: str) -> bool:
    return bool(_MUSCLE.search(name)) and not names_no_eeg(_MUSCLE.sub("", name))


def names_no_eeg(name: str) -> bool:
    return bool(_NOT_EEG.search(name))


def names_a_spare_input(name: str) -> bool:
    return bool(_SPARE.search(name)) and not names_no_eeg(_SPARE.sub("", name))


def is_numbered(name: str) -> bool:
    return bool(_NUMBERED.fullmatch(name))
