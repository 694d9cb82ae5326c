import pytest

from devices.board_files.media import icon_font
from models.language.folders import LANGUAGES
from workstation.sessions.symbol_search import find_symbols, listed_symbols


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_language_lists_the_same_symbols_and_each_is_found_by_its_caption(language):
    listed = listed_symbols(language)
    assert list(listed) == list(listed_symbols("en"))
    assert len(listed) > 250
    assert listed.keys() <= icon_font()[1].keys()
    assert all(icon in find_symbols(listed[icon][0], [language]) for icon in list(listed)[::20])


@pytest.mark.parametrize(
    ("language", "word", "icon"),
    [
        ("en", "Hear", "ear-hearing"),
        ("en", "dogs", "dog-side"),
        ("de", "KASE", "cheese"),
        ("de", "fusse", "foot-print"),
        ("de", "Katzen", "cat"),
        ("de", "Fenster zu", "window-closed-variant"),
        ("tr", "ISIK", "lightbulb"),
        ("tr", "İLAÇ", "pill"),
        ("tr", "kopek", "dog-side"),
        ("tr", "kediler", "cat"),
    ],
)
def test_an_everyday_word_finds_its_symbol_first_whatever_its_case_and_accents(language, word, icon):
    assert next(iter(find_symbols(word, [language]))) == icon


def test_the_patients_language_and_english_names_find_more_and_no_name_is_a_caption():
    assert find_symbols("kedi", ["de", "tr"]) == {"cat": "Katze"}
    assert find_symbols("battery heart", ["de"])["battery-heart-variant"] == ""
    assert find_symbols("?!", ["en"]) == find_symbols("xqzv", ["en"]) == {}
