"""Symbols name options in events tables, where spaces separate them. So a symbol writes a space as `_`."""

SPACE = "_"
DELETE = "⌫"
# Stands in a text for a trial in which nothing was chosen.
NOTHING = "·"


def symbol_for(text: str) -> str:
    return SPACE.join(text.split()) or SPACE


def text_of(symbol: str) -> str:
    return symbol.replace(SPACE, " ")


def label_of(symbol: str) -> str:
    """As drawn in a cell, where a bare space would be invisible."""
    return symbol if symbol == SPACE else text_of(symbol)
