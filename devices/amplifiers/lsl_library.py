"""The only place that imports pylsl, because discovery must be confined before the library loads."""

import os
from importlib.resources import files
from pathlib import Path

if not Path(os.environ.get("LSLAPICFG", "")).is_file():
    # Also when the variable names a missing file: liblsl would fall back to searching the network.
    os.environ["LSLAPICFG"] = str(files("resources").joinpath("lsl_this_machine.cfg"))

import pylsl

__all__ = ["pylsl"]
