"""One test over every registered paradigm, and the rule that nothing else knows them by name."""

import ast
import re
from pathlib import Path

import pytest

from tests.paradigm_checks import check_spec, check_view
from workstation.calibration.families import FAMILIES
from workstation.protocols.registry import screened_paradigms
from workstation.protocols.scp import ScpSpec
from workstation.protocols.two_class import TwoClassSpec

ROOT = Path(__file__).parents[2]
# Where paradigms and their families are defined, registered and drawn.
AT_HOME = ("workstation/protocols/", "workstation/calibration/families.py", "screens/paradigm_views.py")
NAMED = r"\b(paradigm|family|block\.kind)\b"
SUFFIXES = r"(Spec|Paradigm|Model|Description|Board|Decoder|Plots)$"


@pytest.mark.parametrize("name", screened_paradigms())
def test_the_spec_is_complete_and_true(qtbot, name):
    check_spec(name)
    check_view(qtbot, name)


def test_a_spec_must_say_whether_it_flashes():
    members = {name: value for name, value in vars(ScpSpec).items() if name not in ("flashes", "_abc_impl")}
    with pytest.raises(TypeError, match="Forgetful must set flashes"):
        type("Forgetful", (TwoClassSpec,), members)()


def parsed(*folders):
    paths = (path for folder in folders for path in (ROOT / folder).rglob("*.py"))
    return {path.relative_to(ROOT).as_posix(): ast.parse(path.read_text(encoding="utf-8")) for path in paths}


@pytest.fixture(scope="module")
def own_classes():
    """The names of the classes of one paradigm, family or application, and of their bases."""
    trees = parsed("paradigms", "workstation/protocols", "workstation/calibration", "screens/plots").values()
    classes = [node for tree in trees for node in tree.body if isinstance(node, ast.ClassDef)]
    found = {"MenuApplication"}
    for each in classes:
        methods = {node.name for node in each.body if isinstance(node, ast.FunctionDef)}
        if methods & {"plan", "press"} or re.search(SUFFIXES, each.name):
            found.add(each.name)
    while more := {each.name for each in classes if found & set(map(ast.unparse, each.bases))} - found:
        found |= more
    return found


def special_cases(tree, own_classes):
    """Comparisons of a paradigm or family with a name, tests of such a class, and probes for an attribute."""
    names = {*screened_paradigms(), *FAMILIES}

    def words(node):
        return set(re.findall(r"\w+", ast.unparse(node)))

    def holds_a_name(node):
        return any(isinstance(part, ast.Constant) and part.value in names for part in ast.walk(node))

    for node in ast.walk(tree):
        match node:
            case ast.Compare():
                by_name = re.search(NAMED, ast.unparse(node)) and holds_a_name(node)
                found = by_name or (words(node) & {"type", "__class__"} and words(node) & own_classes)
            case ast.Match(subject, cases):
                found = re.search(NAMED, ast.unparse(subject)) and any(holds_a_name(c.pattern) for c in cases)
            case ast.MatchClass(tested) | ast.Call(ast.Name("isinstance" | "issubclass"), [_, tested]):
                found = words(tested) & own_classes
            case ast.Call(ast.Name("hasattr" | "getattr"), [probed, ast.Constant(), *_]):
                found = re.search(r"(paradigm|spec|board|model|description|decoder)$", ast.unparse(probed))
            case _:
                found = False
        if found:
            yield ast.unparse(node)


@pytest.mark.parametrize(
    "code",
    [
        "run.paradigm in ('scp',)",
        "match settings.paradigm:\n case 'scp': pass",
        "isinstance(a, ScpModel)",
        "isinstance(a, Scanning | str)",
        "isinstance(a, (questions.PainQuestion, str))",
        "issubclass(a, MatrixSpec)",
        "type(a) is MatrixBoard",
        "match a:\n case CuedMovement(): pass",
        "hasattr(self._paradigm, 'press')",
        "getattr(scene.board, 'place', None)",
    ],
)
def test_each_kind_of_special_case_is_found(own_classes, code):
    assert len(list(special_cases(ast.parse(code), own_classes))) == 1


def test_no_other_code_tests_a_paradigms_name_or_class(own_classes):
    found = [
        (path, case)
        for path, tree in parsed("workstation", "screens", "paradigms/applications").items()
        if not path.startswith(AT_HOME)
        for case in special_cases(tree, own_classes)
    ]
    assert found == []
