"""Which window is open: the clinician's or the caregiver's, and never both."""

import signal
import sys
import time
from contextlib import closing, suppress
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTimer, QTranslator
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox, QProgressDialog

from models.errors import InputError
from models.translation import _, current_language, use_language
from screens.bedside_window import BedsideWindow
from screens.clinician_window import ClinicianWindow
from screens.fault_notice import support_file_notice
from screens.wizard import Step
from workstation import __version__
from workstation.records.values import Progress
from workstation.safety.alarm import ring_without_window
from workstation.safety.orders import Program
from workstation.safety.watch_files import is_at_stake, store_alarm, store_watch, stored_watch
from workstation.sessions.background import BackgroundTask, Job
from workstation.store.computer.preferences import preferences
from workstation.store.database.opening import sole_use
from workstation.store.pin import has_pin
from workstation.store.store import Store, own_store
from workstation.system.detached import KnownProcess
from workstation.system.log import log, log_fault
from workstation.system.shortcut import daily_command
from workstation.system.support import save_support_file
from workstation.system.tracebacks import describe_exception

_translators: list[QTranslator] = []


class Application:
    """Opens one window at a time, and changes between the clinician's and the caregiver's."""

    def __init__(
        self, store: Store, seed: int | None, program: Program | None = None, demo: bool = False
    ) -> None:
        self._store = store
        self._seed = seed
        self._program = program
        self._demo = demo
        self.window: BedsideWindow | None = None

    def start(self, daily: bool) -> None:
        """Opens the caregiver's window also if there is a PIN, or if daily use was never finished."""
        watched = stored_watch(self._store.folder)
        self.open(daily or bool(watched and watched.paradigm) or has_pin(self._store))

    def open(self, daily: bool) -> None:
        QApplication.setQuitOnLastWindowClosed(False)
        self.close()
        use_window_language(preferences(self._store.folder).language)
        if daily:
            from screens.caregiver.window import CaregiverWindow

            self.window = CaregiverWindow(self._store, self._seed)
            if self._demo:
                from workstation.sessions.demo import DemoDirector

                DemoDirector(self.window.bedside)
        else:
            self.window = ClinicianWindow(self._store, self._seed)
        self.window.bedside.alarm.program = self._program
        # Later, since the request comes from inside the window that is to close.
        self.window.wants_other.connect(lambda other: QTimer.singleShot(0, lambda: self.open(other)))
        self.window.show()
        QApplication.setQuitOnLastWindowClosed(True)

    def close(self) -> None:
        if self.window:
            self.window.close()
            self.window.deleteLater()
        self.window = None

    def build_demo(self) -> None:
        """Returns once the simulated clinic is there."""

        def work(store: Store, progress: Progress) -> str:
            from workstation.offline.demo import build_demo  # slow to import

            return build_demo(store, progress)

        use_window_language(preferences(self._store.folder).language)
        job = Job(BackgroundTask(_("The demo"), work), self._store.folder)
        dialog = QProgressDialog(
            _("Running the simulated patients' sessions. This takes about a minute."), _("Cancel"), 0, 100
        )
        dialog.setWindowTitle("BCI Workstation")
        dialog.canceled.connect(job.cancel)
        dialog.show()
        while not job.done:
            dialog.setValue(min(99, round(100 * job.progress)))
            QApplication.processEvents()
            time.sleep(0.03)
        dialog.canceled.disconnect()
        dialog.close()
        if job.failed:
            raise InputError(job.outcome)


def run(folder: Path, seed: int | None, daily: bool, demo: bool) -> int:
    """Opens the workstation, and returns the exit status once it is closed."""
    qt = QApplication(sys.argv[:1])
    qt.setApplicationName("BCI Workstation")
    qt.setApplicationVersion(__version__)
    qt.setWindowIcon(QIcon(str(files("resources").joinpath("icon.svg"))))
    use_window_language(preferences(folder).language)
    program = Program(KnownProcess.this_one(), tuple(daily_command(folder)))
    try:
        with own_store(folder) as store, closing(Application(store, seed, program, demo)) as application:
            if demo:
                application.build_demo()
            application.start(daily)
            if demo and isinstance(application.window, ClinicianWindow):
                application.window.go(Step.CLINIC)
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, lambda *details: qt.quit())
            return qt.exec()
    except InputError as error:
        log.warning("Refused to start\n%s", describe_exception(error))
        print(error, file=sys.stderr)
        ring_without_window(folder)
        # Started from a shortcut, there is no terminal to read it in.
        if (daily or is_at_stake(folder)) and qt.platformName() != "offscreen":
            _show_refusal(str(error), folder, offers_support=False)
        return 2
    except Exception as error:
        log_fault("The window could not open", error)
        ring_without_window(folder)
        if qt.platformName() != "offscreen":
            _show_refusal(_("The program has had a fault, and cannot open."), folder, offers_support=True)
        return 1


def _show_refusal(text: str, folder: Path, offers_support: bool) -> None:
    """Says why the program cannot open. It is also the only place left to end an alarm."""
    box = QMessageBox(QMessageBox.Icon.Critical, "BCI Workstation", text)
    role = QMessageBox.ButtonRole.ActionRole
    save = box.addButton(_("Save a support file"), role) if offers_support else None
    finish = None
    # While another window is open, the alarm is its own.
    with suppress(InputError), sole_use(folder):
        if is_at_stake(folder):
            box.setInformativeText(_("Go to the patient: they cannot call for help."))
            finish = box.addButton(_("Finish, and end the alarm"), role)
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Close))
    box.exec()
    if save and box.clickedButton() is save:
        QMessageBox.information(None, "BCI Workstation", support_file_notice(save_support_file(folder)))
    elif finish and box.clickedButton() is finish:
        with suppress(InputError), sole_use(folder):
            store_watch(folder, None)
            store_alarm(folder, None)


def use_window_language(code: str) -> None:
    """Sets the windows' language, or the system's if `code` is empty.

    It loads our own catalogue, and Qt's for its standard dialogs. Windows that are already open keep theirs.
    """
    use_language(code or QLocale.system().name()[:2])
    QLocale.setDefault(QLocale(current_language()))
    while _translators:
        QCoreApplication.removeTranslator(_translators.pop())
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if (translator := QTranslator()).load(f"qtbase_{current_language()}", folder):
        QCoreApplication.installTranslator(translator)
        _translators.append(translator)
