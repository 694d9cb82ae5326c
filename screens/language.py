"""Chooses the windows' language: our own catalogue, and Qt's for its standard dialogs."""

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from models.translation import current_language, use_language

_translators: list[QTranslator] = []


def use_window_language(code: str) -> None:
    """Sets the windows' language, or the system's if `code` is empty.

    Windows that are already open keep theirs.
    """
    use_language(code or QLocale.system().name()[:2])
    QLocale.setDefault(QLocale(current_language()))
    while _translators:
        QCoreApplication.removeTranslator(_translators.pop())
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if (translator := QTranslator()).load(f"qtbase_{current_language()}", folder):
        QCoreApplication.installTranslator(translator)
        _translators.append(translator)
