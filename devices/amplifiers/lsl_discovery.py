"""Where LSL looks for streams. The library reads this once in each process, as it loads."""

import os
from importlib.resources import files
from pathlib import Path


def own_configuration() -> Path | None:
    """Returns the file that `LSLAPICFG` names.

    A missing one counts as none: liblsl would search the network.
    """
    path = Path(os.environ.get("LSLAPICFG", ""))
    return path if path.is_file() else None


def configuration(local_network: bool) -> Path:
    name = "lsl_local_network.cfg" if local_network else "lsl_this_machine.cfg"
    return own_configuration() or Path(str(files("resources").joinpath(name)))


def limit_discovery(local_network: bool = False) -> None:
    """Sets where LSL looks for streams. The first call in a process decides."""
    os.environ["LSLAPICFG"] = str(configuration(local_network))
