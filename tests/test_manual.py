"""Every link, anchor and picture of the manual exists, and so does each place that the code names in it."""

import re
from pathlib import Path

import pytest

from screens.manual import anchor_of

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
PACKAGES = ("screens", "workstation", "paradigms", "devices", "models", "resources")


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text("utf-8"))


def links(page):
    return [link for link in re.findall(r"\]\(([^)\s]+)\)", prose(page)) if "://" not in link]


def anchors(page):
    return [anchor_of(heading) for heading in re.findall(r"(?m)^#+ (.+)", prose(page))]


def leads_somewhere(link, page):
    name, _mark, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.is_file() and (not anchor or anchors(target).count(anchor) == 1)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_leads_to_a_file_and_one_heading(page):
    assert [link for link in links(page) if not leads_somewhere(link, page)] == []


def test_every_code_fence_stands_on_a_line_of_its_own():
    lines = [line.strip() for page in PAGES for line in page.read_text("utf-8").splitlines() if "```" in line]
    assert [line for line in lines if not re.fullmatch(r"```\w*", line)] == []


def test_the_index_lists_every_page_and_every_picture_is_shown():
    index = DOCS / "README.md"
    assert {page.name for page in DOCS.glob("*.md")} - set(links(index)) == {index.name}
    shown = {page.parent / link for page in PAGES for link in links(page)}
    assert set((DOCS / "images").iterdir()) - shown == set()


def test_every_path_that_a_page_names_exists():
    pattern = rf"`((?:{'|'.join(PACKAGES)}|tests|\.ci)/[\w/.-]+)`"
    paths = {path for page in PAGES for path in re.findall(pattern, prose(page)) if "LANG" not in path}
    assert len(paths) > 50
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_every_place_that_the_code_names_exists():
    files = [path for package in PACKAGES for path in (ROOT / package).rglob("*")]
    sources = [path.read_text("utf-8") for path in files if path.suffix in (".py", ".toml", ".txt")]
    pattern = r"""(?:docs/|")([\w-]+\.md(?:#[\w-]+)?)"""
    places = {place for source in sources for place in re.findall(pattern, source)}
    assert {"caregiver.md", "daily-use.md#clinic"} <= places
    assert [place for place in places if not leads_somewhere(place, DOCS / "README.md")] == []
