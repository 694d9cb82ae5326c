"""The international code, with a few of its unused ones for commands."""

from models.language.folders import LANGUAGES, rules_of
from paradigms.symbols import DELETE, HELP, LETTERS, MENU, NUMBERS, OPTIONS, REST, SPEAK

DOT, DASH, GAP = "<dot>", "<dash>", "<gap>"

_PLAIN = """A .- B -... C -.-. D -.. E . F ..-. G --. H .... I .. J .--- K -.- L .-.. M -- N -. O --- P .--.
    Q --.- R .-. S ... T - U ..- V ...- W .-- X -..- Y -.-- Z --..
    1 .---- 2 ..--- 3 ...-- 4 ....- 5 ..... 6 -.... 7 --... 8 ---.. 9 ----.
    0 ----- . .-.-.- , --..-- ? ..--.. ! -.-.-- ' .----. - -....- : ---... / -..-. = -...-
    @ .--.-."""
_WORDS = _PLAIN.split()
# Every language's letters count, since a patient's own matrix may hold any of them.
_LETTERS = dict(zip(_WORDS[::2], _WORDS[1::2], strict=True)) | {
    letter: code for language in LANGUAGES for letter, code in rules_of(language).morse.items()
}
# No other code begins with Speak's or Help's, so doing nothing can never complete them.
CODES = _LETTERS | {
    DELETE: "----",
    SPEAK: "...-.",
    HELP: "..-.-",
    MENU: "-.--.",
    OPTIONS: "-.---",
    REST: ".-...",
    NUMBERS: "-..--",
    LETTERS: "-..--",
}


def code_of(option: str) -> str | None:
    return CODES.get(option) or CODES.get(option.upper())
