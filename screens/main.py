"""The bci-workstation command. Child processes import this module too, so Qt loads only inside `main`."""

import argparse
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from workstation import __version__


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        "bci-workstation", description="Open the workstation. Not a certified medical device."
    )
    parser.add_argument(
        "--data-dir", type=Path, metavar="DIR", help="the data folder, instead of the usual one"
    )
    parser.add_argument(
        "--seed", type=int, metavar="N", help="fix the simulated EEG and the order of stimuli"
    )
    parser.add_argument("--daily", action="store_true", help="open the caregiver's one-button window")
    parser.add_argument("--demo", action="store_true", help="open a clinic of simulated patients")
    parser.add_argument("--add-to-menu", action="store_true", help="on Linux, add a menu entry and exit")
    parser.add_argument("--version", action="version", version=f"BCI Workstation {__version__}")
    options = parser.parse_args(arguments)
    if options.add_to_menu:
        if sys.platform != "linux" or options.data_dir or options.daily or options.demo:
            parser.error("--add-to-menu is for Linux, and takes no other option.")
        return _add_to_menu()

    from workstation.store.database.opening import data_folder
    from workstation.system.log import log, start_log
    from workstation.system.system_libraries import display_problem

    with ExitStack() as held:
        # The demo never touches the real store, and is gone afterwards unless it is given a folder.
        scratch = options.demo and not options.data_dir
        folder = (
            Path(held.enter_context(TemporaryDirectory(ignore_cleanup_errors=True)))
            if scratch
            else data_folder(options.data_dir)
        )
        start_log(folder, "window")
        if problem := display_problem():
            log.error(problem)
            print(problem, file=sys.stderr)
            from workstation.safety.alarm import ring_without_window

            ring_without_window(folder)
            return 2

        from screens.application import run

        return run(folder, options.seed, options.daily, options.demo)


def _add_to_menu() -> int:
    from models.errors import InputError
    from workstation.system.shortcut import add_to_menu

    try:
        print(f"The menu entry is {add_to_menu()}.")
    except (InputError, OSError) as error:
        print(f"The menu entry could not be written: {error}", file=sys.stderr)
        return 2
    return 0
