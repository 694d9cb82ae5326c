"""A typist who never errs, for counting what the language model alone saves."""

from collections.abc import Iterable, Iterator

from models.evidence.random_cues import STATEMENT_EVIDENCE
from models.language.predictor import Predictor
from paradigms.interfaces import Choice, Offer
from paradigms.layout import preset_for
from workstation.records.run_plan import Intent
from workstation.records.settings import Settings
from workstation.simulation.flash_forecast import fresh_speller
from workstation.simulation.typist import Typist


def faultless_selections(
    predictor: Predictor, columns: int, phrases: Iterable[str]
) -> Iterator[tuple[Offer, str | None]]:
    """Yields each offer, and the option that is taken from it."""
    settings = Settings(grid=preset_for(predictor.language))
    typist = Typist(settings.grid, predictor.language, any_spelling=True)
    for phrase in phrases:
        application = fresh_speller(settings, predictor.language, predictor, columns)()
        intent = Intent("write", phrase)
        while not typist.granted(intent, application.page, 0) and (offer := application.offer()):
            yield offer, (wanted := typist.option_for(intent, application.page, offer.prior))
            application.accept(Choice(wanted, 0.98, 20, evidence=STATEMENT_EVIDENCE))
