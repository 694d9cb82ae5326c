import pytest

from models.evidence.random_cues import STATEMENT_EVIDENCE
from paradigms import symbols as cell
from paradigms.applications.application import PatientContext
from paradigms.applications.shell import Shell
from paradigms.applications.speller import Speller
from paradigms.interfaces import Choice
from paradigms.layout import preset_for
from paradigms.stopping import Stopping
from paradigms.wording import wording
from workstation.store.patient_files.personal import standard_predictor


def shell(language="en", columns=2):
    speller = Speller(preset_for(language), standard_predictor(language), columns)
    return Shell(PatientContext(speller, (), wording(language), pause_s=3.5), 3, cell.SPELLER)


def choose(application, *symbols):
    for symbol in symbols:
        assert symbol in application.offer().prior
        said = application.accept(Choice(symbol, 0.99, 20, evidence=STATEMENT_EVIDENCE))
    return said


def places(application):
    rows = application.offer().grid
    return {
        symbol: (down, across)
        for down, row in enumerate(rows)
        for across, symbol in enumerate(row)
        if symbol and cell.word_in(symbol)
    }


def test_a_suggestion_keeps_its_place_while_it_stays_on_offer():
    application, kept = shell(), 0
    for _ in range(8):
        before, prior = places(application), application.offer().prior
        choose(application, max(before, key=prior.get))
        staying = before.keys() & (after := places(application)).keys()
        assert all(before[each] == after[each] for each in staying)
        kept += len(staying)
    assert kept


def test_the_columns_hold_only_suggestions_and_leave_the_keyboard_as_it_is():
    boards = [shell(columns=columns).offer().grid for columns in (0, 1, 2)]
    assert [[row[columns:] for row in board] for columns, board in enumerate(boards)] == [list(boards[0])] * 3
    assert len(places(shell())) == 2 * len(boards[0])


def test_what_is_shown_and_said_is_real_text():
    application = shell("de")
    choose(application, *"MEIN_")
    assert application.offer().labels["{FUß}"] == "Fuß"
    choose(application, "{FUß}")
    assert (application.page.text, application.page.shown) == ("MEIN FUß ", "Mein Fuß ")
    assert choose(application, cell.SPEAK).text == "Mein Fuß"


def test_a_sentence_once_spoken_takes_two_selections_the_next_time():
    application = shell()
    choose(application, *"FEED_THE_GECKO", cell.SPEAK)
    assert choose(application, cell.word_symbol("FEED THE GECKO"), cell.SPEAK).text == "Feed the gecko"


def test_only_what_can_be_undone_is_chosen_at_a_lower_certainty():
    offer = shell().offer()
    eased = Stopping().undoable(offer)
    assert {"A", cell.DELETE} <= eased
    assert not eased & {cell.SPEAK, cell.HELP, cell.REST, cell.MENU}
    assert [Stopping().needed_if_undoable(d_prime) for d_prime in (0.5, 2.5, 6)] == pytest.approx(
        [0.95, 0.98, 0.99]
    )
    assert not Stopping(rule="fixed").undoable(offer)


def test_a_written_answer_sets_the_draft_aside_and_gives_it_back():
    application = shell()
    choose(application, *"HI_")
    application.ask("Tea or coffee?", in_writing=True)
    assert (application.page.text, application.offer().question) == ("", "Tea or coffee?")
    said = choose(application, "{COFFEE}", cell.SPEAK)
    assert (said.text, said.question) == ("Coffee", "Tea or coffee?")
    choose(application, cell.ON)
    assert (application.page.application_name, application.page.text) == (cell.SPELLER, "HI ")


def test_an_answer_that_was_broken_off_is_kept():
    application = shell()
    choose(application, *"HI")
    application.ask("Where?", in_writing=True)
    choose(application, *"LEF")
    application.open(cell.SPELLER)
    assert application.page.text == "HI LEF"


def test_the_patient_chooses_their_own_time_for_reading():
    application = shell()
    assert application.offer().pause_s == 3.5
    choose(application, cell.MENU, cell.READING, cell.LONGER)
    assert application.offer().pause_s == 5.0
    choose(application, *[cell.SHORTER] * 6, cell.MENU, cell.SPELLER)
    assert application.offer().pause_s == 1.5


def test_a_likely_suggestion_that_was_overlooked_stays_where_it_was():
    application = shell()
    choose(application, *"THANK_")
    place = places(application)["{YOU}"]
    choose(application, "Y")
    assert places(application)["{YOU}"] == place
