"""bciw suggest"""

from collections.abc import Sequence

from models.language.text import capitals
from paradigms.applications.speller import Speller
from paradigms.layout import preset_for
from paradigms.symbols import word_in
from paradigms.visual_erp.settings import MatrixSettings
from paradigms.wording import wording
from workstation.cli.output import print_json, print_table
from workstation.store.patient_files.personal import standard_predictor


def suggest_words(texts: Sequence[str], language: str, as_json: bool) -> None:
    wording(language)
    suggestions = [_offered_after(text, language) for text in texts]
    if as_json:
        print_json({"suggestions": suggestions})
    else:
        print_table(zip(texts, map(" ".join, suggestions), strict=True), ("Text", "Suggestions"))


def _offered_after(text: str, language: str) -> list[str]:
    """Returns the words that the real speller would suggest, likeliest first."""
    columns = MatrixSettings().word_columns
    speller = Speller(preset_for(language), standard_predictor(language), columns, [capitals(text, language)])
    prior = speller.offer().prior
    offered = [word_in(cell) or "" for cell in sorted(prior, key=prior.__getitem__, reverse=True)]
    return [each for each in offered if each]
