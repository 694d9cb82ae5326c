"""Run by the installed pythonw.exe: presses the green button until the simulated patient has spoken.

It leaves what it saw in the JSON file that its argument names, and a picture of the window beside it.
"""

import json
import sys
import time
from pathlib import Path


def main(report: Path) -> None:
    from PySide6.QtWidgets import QApplication

    from screens.clinician_window import ClinicianWindow
    from workstation.store.database.opening import data_folder
    from workstation.store.store import own_store
    from workstation.system.log import start_log

    start_log(folder := data_folder(None), "window")
    qt = QApplication([])
    with own_store(folder) as store:
        window = ClinicianWindow(store, seed=0)
        window.show()
        bedside = window.bedside
        while not (bedside.runs.talking and bedside.chart.messages):
            if window.main_button.isEnabled() and not (bedside.busy or bedside.runs.talking):
                window.main_button.click()
            qt.processEvents()
            time.sleep(0.02)
        window.grab().save(str(report.with_suffix(".png")))
        seen = {"said": bedside.chart.messages[0].text, "platform": qt.platformName(), "path": sys.path}
        window.close()
    report.write_text(json.dumps(seen))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
