"""Phrase lists, layouts and channel maps, as people save them."""

import unicodedata

import pytest

from devices.channel_map import read_channel_map
from devices.lists import read_list
from models.errors import InputError
from workstation.store.patient_files.personal import read_layout

SAVINGS = {
    "plain": lambda text: text.encode(),
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "windows": lambda text: text.encode("cp1252"),
    "mac": lambda text: unicodedata.normalize("NFD", text).replace("\n", "\r").encode(),
    "blank rows": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
}


@pytest.fixture
def saved(tmp_path):
    def save(text, how="plain"):
        (tmp_path / "a.csv").write_bytes(SAVINGS[how](text))
        return tmp_path / "a.csv"

    return save


@pytest.mark.parametrize("how", SAVINGS)
def test_lists_read_the_same(saved, how):
    for text in (
        'Ja, bitte\nMir ist übel\nSag "Hallo"\n',
        'Ward 3;\n;\nPHRASES;\n"Ja, bitte";\nMir  ist übel;\n"Sag ""Hallo""";\n;\n',
        'No,Phrase\n1,"Ja, bitte"\n2,Mir ist übel\n3,"Sag ""Hallo"""\n',
    ):
        assert list(read_list(saved(text, how))[0].values()) == ["Ja, bitte", "Mir ist übel", 'Sag "Hallo"']


@pytest.mark.parametrize("how", SAVINGS)
def test_layouts_read_the_same(saved, how):
    for text in (
        "A\tÄ\t,\nthank you\t\t;\n",
        'A,Ä,","\nthank you,,;\n',
        'My matrix;;;\n;;;\nA;Ä;,;\nthank you;;";";\n',
        "A|Ä|,\nthank you||;",
    ):
        assert read_layout(saved(text, how))[0] == (("A", "Ä", ","), ("thank_you", None, ";"))


@pytest.mark.parametrize("how", SAVINGS)
def test_channel_maps_read_the_same(saved, how):
    for text in (
        "input\telectrode\n1\tCz\n3\tEOG außen\n",
        "Cap B;\nLABEL;Channel\nEOG außen;3,0\nCZ;1\n-;2\n",
        "name,type\ncz,EEG\nn/a,MISC\nEOG außen,EOG\n",
        "1,Cz\n3,EOG außen\n",
        "Cz\n-\nEOG außen\n",
        "Cz, -, EOG außen",
    ):
        assert read_channel_map(saved(text, how), 3)[0] == ("Cz", "", "EOG außen")


def three_inputs(path):
    return read_channel_map(path, 3)


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (read_list, "Yes\tJa\n", "line 1: a list has one entry a line"),
        (read_list, "PK\x03\x04", "workbook"),
        (read_list, '"I am\ncold\n', "line 1: a quotation mark is not closed"),
        (read_list, "Phrases\n", "no entries"),
        (read_layout, "A;B,C\nD;E,F\n", "split at ';' or at ','"),
        (read_layout, "A,B,C\nD,,,F\n", "line 2: 4 cells, where line 1 has 3"),
        (read_layout, "A,B\nA,C\n", "'A' stands in 2 cells"),
        (read_layout, "A,B\n#NAME?,C\n", "formula"),
        (three_inputs, "input,name\n0,Cz\n1,Pz\n", "line 2: .* count from 1 to 3"),
        (three_inputs, "input,name\n1,Cz\n1,Pz\n", "line 3: input 1 is listed twice"),
        (three_inputs, "Cz\nPz\n", "2 electrodes, but the amplifier has 3"),
        (three_inputs, "Cz\nCZ\nPz\n", "'Cz' is on 2 inputs"),
        (three_inputs, "ECG\n-\n-\n", "needs an EEG electrode"),
    ],
)
def test_an_ambiguous_file_is_refused_by_name_and_cause(saved, read, text, cause):
    with pytest.raises(InputError, match=f"a.csv.*{cause}"):
        read(saved(text))
