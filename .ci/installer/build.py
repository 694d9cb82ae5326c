"""Builds the Windows installer, on Linux. It needs micromamba and NSIS; docs/installing.md has the rest."""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterable
from fnmatch import translate
from functools import cache
from importlib.metadata import Distribution, distributions
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader
from uv import find_uv_bin

from workstation import __version__

RECIPE = Path(__file__).resolve().parent
ROOT = RECIPE.parents[1]
CONSTRAINTS = ROOT / ".ci" / "constraints.txt"
SITE = "Lib/site-packages"
# The first whose clock on Windows is finer than 16 ms.
PYTHON = "3.13"
_NOT_BUNDLED = {"ca-certificates", "pip", "python_abi", "tk", "tzdata", "vc"}
# Their metadata names no licence, or another than their licence file.
_FROM_LICENCE_FILES = {
    "pybv": "BSD-3-Clause",
    "brainflow": "MIT",
    "locate": "MIT",
    "pyrage": "MIT",
    "resvg_py": "MIT",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--into", type=Path, default=ROOT / "dist", help="the folder for the installer")
    parser.add_argument("--quick", action="store_true", help="do not compress")
    options = parser.parse_args()
    if missing := [tool for tool in ("micromamba", "makensis") if not shutil.which(tool)]:
        sys.exit(f"Please install {' and '.join(missing)}. Debian's package nsis holds makensis.")
    options.into.mkdir(parents=True, exist_ok=True)
    installer = options.into.resolve() / f"bci-workstation-{__version__}-setup.exe"
    try:
        with TemporaryDirectory() as scratch:
            gather(Path(scratch))
            pack(Path(scratch), installer, options.quick)
    except subprocess.CalledProcessError as error:
        sys.exit(f"The build stopped because this command failed: {' '.join(map(str, error.cmd))}")
    print(f"{installer}: {installer.stat().st_size / 1e6:.0f} MB")


def gather(stage: Path) -> None:
    """Puts all that is installed into `stage`."""
    program = stage / "program"
    fetch_for_windows(program, f"python={PYTHON}")
    python_parts = _keep_python_licences(program)
    _install_packages(program / SITE, stage / "wheel")
    _make_self_contained(program)
    prune(program)
    packages = list(distributions(path=[str(program / SITE)]))
    if loose := unpinned(packages):
        sys.exit(f"Pin these in .ci/constraints.txt: {' '.join(loose)}")
    (stage / "licences.txt").write_text(licence_list(python_parts, packages), "utf-8-sig", newline="\r\n")
    _draw_icon(program / "icon.ico")


def fetch_for_windows(folder: Path, package: str) -> None:
    """Unpacks conda-forge's Windows build of a package, with what it depends on."""
    source = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge"]
    subprocess.run(["micromamba", "create", "-qy", "--prefix", folder, *source, package], check=True)


def _keep_python_licences(program: Path) -> list[tuple[str, str, str]]:
    """Copies the licence texts of Python and its libraries, and returns each name, version and licence."""
    parts = []
    for path in sorted((program / "conda-meta").glob("*.json")):
        record = json.loads(path.read_bytes())
        if record["name"] in _NOT_BUNDLED:
            continue
        parts.append((record["name"], record["version"], record["license"]))
        # SQLite is in the public domain, and has none.
        if (texts := Path(record["extracted_package_dir"], "info", "licenses")).is_dir():
            shutil.copytree(texts, program / "licences" / record["name"])
    return parts


def _install_packages(site: Path, wheels: Path) -> None:
    uv = [find_uv_bin(), "--quiet"]
    subprocess.run([*uv, "build", "--wheel", "--python", sys.executable, "-o", wheels, ROOT], check=True)
    (wheel,) = wheels.glob("*.whl")
    install = [*uv, "pip", "install", "--python", sys.executable, "--target", site, "--only-binary", ":all:"]
    windows = ["--python-platform", "x86_64-pc-windows-msvc", "--python-version", PYTHON]
    subprocess.run([*install, *windows, "-c", CONSTRAINTS, wheel], check=True)


def _make_self_contained(program: Path) -> None:
    """Lets Python run without conda's PATH, and whatever other Python the computer has."""
    for library in (program / "Library" / "bin").glob("*.dll"):
        if not (program / library.name).exists() and not library.name.startswith("api-ms-"):
            library.rename(program / "DLLs" / library.name)
    # With this file Python ignores PYTHONPATH, PYTHONHOME and the user's own packages. It also reads no
    # .pth file, so what pywin32's would do is done here.
    paths = [".", "DLLs", "Lib", SITE, f"{SITE}/win32", f"{SITE}/win32/lib"]
    (program / f"python{PYTHON.replace('.', '')}._pth").write_text("\n".join(paths).replace("/", "\\"))
    for library in (program / SITE / "pywin32_system32").glob("*.dll"):
        library.rename(program / library.name)


@cache
def _rules() -> list[tuple[re.Pattern[str], bool]]:
    lines = (RECIPE / "left-out.txt").read_text(encoding="utf-8").replace("~", SITE).splitlines()
    for path in ROOT.glob("resources/languages/*/language.toml"):
        word_list = tomllib.loads(path.read_text(encoding="utf-8")).get("word_list", path.parent.name)
        lines.append(f"!{SITE}/wordfreq/data/*_{word_list}.msgpack.gz")
    return [
        (re.compile(translate(line.removeprefix("!"))), line.startswith("!"))
        for line in lines
        if line and not line.startswith("#")
    ]


def is_kept(path: str) -> bool:
    """Says whether the file at this path below Python's folder goes into the installer."""
    return next((keeps for pattern, keeps in reversed(_rules()) if pattern.match(path)), True)


def prune(program: Path) -> None:
    """Deletes what left-out.txt names, and the folders that this leaves empty."""
    for path in sorted(program.rglob("*"), reverse=True):
        if path.is_dir() and not path.is_symlink():
            if not any(path.iterdir()):
                path.rmdir()
        elif not is_kept(path.relative_to(program).as_posix()):
            path.unlink()


def unpinned(packages: Iterable[Distribution]) -> list[str]:
    """Returns the packages whose version does not come from the constraints."""
    pins = {_plain(line.partition(";")[0]) for line in CONSTRAINTS.read_text(encoding="utf-8").splitlines()}
    found = (f"{each.name}=={each.version}" for each in packages if each.name != "bci-workstation")
    return sorted(pin for pin in found if _plain(pin) not in pins)


def _plain(pin: str) -> str:
    return pin.strip().lower().replace("_", "-")


def licence_list(python_parts: list[tuple[str, str, str]], packages: Iterable[Distribution]) -> str:
    parts = python_parts + [(each.name, each.version, _licence(each)) for each in packages]
    rows = [f"{name} {version}: {licence}" for name, version, licence in parts]
    preface = (RECIPE / "licences-preface.txt").read_text(encoding="utf-8")
    return "\n".join([preface, *sorted(rows, key=str.lower), ""])


def _licence(package: Distribution) -> str:
    """Returns the licence's name. The field `License` may hold its whole text instead."""
    fields = package.metadata
    stated = [each for each in fields.get_all("License", []) if "\n" not in each.strip()]
    classes = [each for each in fields.get_all("Classifier", []) if each.startswith("License ::")]
    names = fields.get_all("License-Expression") or stated or [each.rpartition(" :: ")[2] for each in classes]
    return _FROM_LICENCE_FILES.get(package.name) or ", ".join(names) or "it names none"


def _draw_icon(path: Path) -> None:
    reader = QImageReader(str(ROOT / "resources" / "icon.svg"))
    reader.setScaledSize(QSize(256, 256))
    Image.fromqimage(reader.read()).save(path)


def pack(stage: Path, installer: Path, quick: bool) -> None:
    """Makes the installer from what `gather` has left in `stage`."""
    values = {"VERSION": __version__, "STAGE": stage, "INSTALLER": installer, "QUICK": int(quick)}
    defines = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run(
        ["makensis", "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defines, RECIPE / "setup.nsi"], check=True
    )


if __name__ == "__main__":
    main()
