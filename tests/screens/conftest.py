import multiprocessing

import pytest

from tests.screens.clinician import Clinician


@pytest.fixture
def user(qtbot, store):
    clinician = Clinician(qtbot, store)
    yield clinician
    clinician.window.close()
    assert multiprocessing.active_children() == []
