"""Symbols name options in events tables, where spaces separate them. So a symbol writes a space as `_`."""

from collections.abc import Iterable, Mapping

SPACE = "_"
DELETE = "⌫"
# Stands in a text for a trial in which nothing was chosen.
NOTHING = "·"

HELP, MENU, REST, SPEAK = "<help>", "<menu>", "<rest>", "<speak>"
SPELLER, PHRASES, QUESTIONS = "<speller>", "<phrases>", "<questions>"
BOARD, OPTIONS, NIGHT = "<board>", "<options>", "<night>"
NUMBERS, LETTERS = "<numbers>", "<letters>"
YES, NO, RETRACT, ON = "<yes>", "<no>", "<retract>", "<on>"
UNSURE, NEITHER, OTHER = "<unsure>", "<neither>", "<other>"
READY = "<ready>"
GAME, NEXT, DROP = "<game>", "<next>", "<drop>"
READING, SHORTER, LONGER = "<reading>", "<shorter>", "<longer>"
VOICE, AGAIN, CHIME, NO_CHIME = "<voice>", "<again>", "<chime>", "<nochime>"
SEND, READER = "<send>", "<reader>"
FORWARD, BACKWARD, SKIP, MARK, TO_MARK = "<forward>", "<backward>", "<chapter>", "<mark>", "<tomark>"
ALOUD, SILENTLY = "<aloud>", "<silently>"
MORE, BACK = "<more>", "<back>"
WAKE = ("<wake1>", "<wake2>")


def symbol_for(text: str) -> str:
    return SPACE.join(text.split()) or SPACE


def text_of(symbol: str) -> str:
    return symbol.replace(SPACE, " ")


def word_symbol(word: str) -> str:
    """Returns the symbol of the cell that completes a word, or a sentence."""
    return f"{{{symbol_for(word)}}}"


def word_in(symbol: str) -> str | None:
    return text_of(symbol[1:-1]) if len(symbol) > 2 and symbol[0] + symbol[-1] == "{}" else None


def is_command(symbol: str) -> bool:
    return len(symbol) > 2 and symbol[0] + symbol[-1] == "<>"


def is_reserved(symbol: str) -> bool:
    return is_command(symbol) or word_in(symbol) is not None


def label_of(symbol: str, labels: Mapping[str, str] | None = None) -> str:
    """Returns a symbol's text as it is drawn in a cell, where a bare space would be invisible."""
    if labels and symbol in labels:
        return labels[symbol]
    return symbol if symbol == SPACE else text_of(symbol[1:-1] if is_reserved(symbol) else symbol)


def symbols_for(labels: Iterable[str]) -> list[str]:
    """Returns a distinct symbol for each label, also for one that comes twice or looks like a command."""
    symbols: list[str] = []
    for label in labels:
        symbol = symbol_for(label)
        while symbol in symbols or is_reserved(symbol) or symbol == DELETE:
            symbol += "′"
        symbols.append(symbol)
    return symbols
