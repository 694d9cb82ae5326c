import weakref

from models.language.built_in import built_in
from workstation.store.patient_files.personal import standard_predictor
from workstation.system.memory import release_dictionaries
from workstation.system.processes import Child

FAULTY = """
from workstation.system.processes import Child

def wait(pipe):
    pipe.poll(None)

def fail(pipe):
    global child
    child = Child("test", "faulty:wait")
    raise RuntimeError("an error that nobody foresaw")
"""


def test_a_process_that_fails_is_seen_to_be_gone_although_it_had_children(tmp_path, monkeypatch):
    (tmp_path / "faulty.py").write_text(FAULTY)
    monkeypatch.syspath_prepend(tmp_path)
    child = Child("test", "faulty:fail")
    try:
        assert child.pipe.poll(30)
        assert (child.receive(), child.gone) == ([], True)
    finally:
        child.close()
    assert child.process.exitcode == 1


def test_the_window_gives_up_its_dictionaries_and_can_load_them_again():
    before = weakref.ref(built_in("tr"))
    standard_predictor("tr")
    release_dictionaries()
    assert before() is None
    assert "evet" in standard_predictor("tr").words
