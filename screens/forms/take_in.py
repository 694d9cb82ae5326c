"""Shows what a file would change, and asks about conflicts and deleted patients, before it is taken in."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QScrollArea, QWidget

from models.errors import InputError
from models.translation import _
from screens.forms.form import Form, work_beside
from screens.forms.passphrase import secret_field
from screens.widgets import button, column, label, padded, row, tick
from screens.wizard import Wizard
from workstation.sessions import tasks
from workstation.store.archives.archive_file import Key, is_locked, key_of
from workstation.store.archives.merging import Changes, Decisions, gap_line, outcome_line, words_of
from workstation.store.archives.unpacking import look_into
from workstation.store.store import Store


class TakeInForm(Form):
    """Takes in a file. Nothing is changed before its button is pressed."""

    def __init__(self, parent: QWidget, wizard: Wizard, path: Path) -> None:
        super().__init__(parent, _("Add from a file"))
        self.resize(860, 560)
        self._wizard = wizard
        self._path = path
        self._store = wizard.session.store
        self._key: Key | None = None
        self._changes: Changes | None = None
        self._conflicts: dict[tuple[str, str], QCheckBox] = {}
        self._deleted: dict[str, QCheckBox] = {}
        self._state = label(role="answer")
        self._list = QScrollArea(widgetResizable=True)
        self._passphrase = secret_field(_("Passphrase"))
        self._passphrase.setPlaceholderText(_("Passphrase"))
        self._asking = padded(row((self._passphrase, 1), button(_("Open"), self._look)))
        self.present(
            column(self._state, self._asking, (self._list, 1)), self._take_in, _("Add to this computer")
        )
        locked = False
        # If it cannot be read, looking into it says so.
        with suppress(InputError):
            locked = is_locked(path)
        self._asking.setVisible(locked)
        if locked:
            self._state.setText(_("{file} is encrypted.").format(file=path.name))
        else:
            self._look()

    def try_to_save(self) -> bool:
        """Opens the file while its passphrase is being asked for, and otherwise saves."""
        if self._asking.isVisible():
            self._look()
            return False
        return super().try_to_save()

    def _look(self) -> None:
        passphrase = self._passphrase.text()

        def work(store: Store) -> str:
            self._key = key_of(self._path, passphrase)
            self._changes = changes = look_into(store, self._path, lambda share: None, self._key)
            return _("New sessions: {sessions}. New messages: {messages}. Nothing will be removed.").format(
                sessions=changes.sessions, messages=changes.messages
            )

        work_beside(self._state, self._store, work, self._show)

    def _show(self) -> None:
        if not (changes := self._changes):
            return
        self._asking.hide()
        # It clears a refusal from before the file was read.
        self.attempt(lambda: None)
        parts: list[QWidget] = [
            label(_("New patient: {name}").format(name=changes.names[each])) for each in changes.new_patients
        ]
        if gap := gap_line(changes):
            parts.append(label(gap, "problem"))
        for each in changes.deleted:
            parts.append(
                label(
                    _("{name} was deleted here. Their consent may have been withdrawn.").format(
                        name=changes.names[each]
                    ),
                    "problem",
                )
            )
            self._deleted[each] = tick(_("Bring this patient back"))
            parts.append(self._deleted[each])
        for difference in sorted(changes.differences, key=lambda each: not each.conflict):
            if not difference.conflict:
                parts.append(label(outcome_line(self._store, changes, difference)))
                continue
            words = words_of(self._store, changes, difference)
            text = _("Changed on both computers, for {name}: {field}.\nHere: {ours}\nIn the file: {theirs}")
            # Not a list to choose from, which the mouse wheel would turn while scrolling past it.
            box = tick(_("Take the file's"))
            box.setAccessibleDescription(words["field"])
            self._conflicts[difference.key] = box
            parts += [label(text.format(**words), "notice"), box]
        self._list.setWidget(padded(column(*parts, None)))

    def _take_in(self) -> None:
        if self._list.widget() is None:
            raise InputError(_("The file has not been read yet."))
        decisions = Decisions(
            [key for key, box in self._conflicts.items() if box.isChecked()],
            [patient_id for patient_id, box in self._deleted.items() if box.isChecked()],
        )
        self._wizard.session.begin(tasks.unpacking(self._path, self._key, decisions))
