"""The bci-workstation command. Child processes import this module too, so Qt loads only inside `main`."""

import argparse
import signal
import sys
from collections.abc import Sequence
from pathlib import Path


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
    options = parser.parse_args(arguments)

    from workstation.system_libraries import display_problem

    if problem := display_problem():
        print(problem, file=sys.stderr)
        return 2

    from PySide6.QtWidgets import QApplication

    from models.errors import InputError
    from screens.window import Window
    from workstation.store.store import Store

    application = QApplication(sys.argv[:1])
    try:
        store = Store(options.data_dir)
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    with store:
        window = Window(store, options.seed)
        for ending in (signal.SIGINT, signal.SIGTERM):
            signal.signal(ending, lambda *_: window.close())
        window.show()
        return application.exec()
