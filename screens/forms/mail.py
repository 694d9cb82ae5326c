"""The patient's mail account and contacts, as a relative sets them up."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtWidgets import QBoxLayout, QGridLayout, QLineEdit, QWidget

from models.errors import InputError
from models.translation import _, lazy
from paradigms.interfaces import Utterance
from screens.forms.form import Form, work_beside
from screens.forms.mail_account import AccountTab
from screens.widgets import Tabs, button, column, label, named, padded
from workstation.live.correspondence.outgoing import attempt, require_usable, try_account
from workstation.records.rows import Patient
from workstation.store.patient_files.connections import (
    MOST_CONTACTS,
    Connections,
    Contact,
    connections,
    save_connections,
)
from workstation.store.store import Store

SECRET = QLineEdit.EchoMode.PasswordEchoOnEdit
LONGEST_NAME = 40


class MailForm(Form):
    """Lets the account and each contact be tried before saving. What the clinician has set is kept."""

    _title = lazy("Mail")
    _takes_apprise = False

    def __init__(self, parent: QWidget, store: Store, patient: Patient) -> None:
        self._store = store
        self._patient = patient
        self._saved = self._load()
        super().__init__(parent, str(self._title))
        self.resize(880, 630)
        self._remark = label(role="notice")
        self._remark.hide()
        test = button(_("Test"), lambda: self.attempt(self._try_account))
        self._account = AccountTab(self._saved.account, test)
        tabs = Tabs()
        tabs.add(self._account, _("Mail account"))
        tabs.add(self._contacts_tab(), _("Contacts"))
        self.present(column((self._body(tabs), 1), self._remark), self._save_all)

    def _load(self) -> Connections:
        return connections(self._store, self._patient.id)

    def _body(self, tabs: Tabs) -> QBoxLayout:
        return column((tabs, 1))

    def _contacts_tab(self) -> QWidget:
        grid = QGridLayout()
        saved = self._saved.contacts
        self._contacts: list[tuple[QLineEdit, QLineEdit]] = []
        for place in range(MOST_CONTACTS):
            own = saved[place] if place < len(saved) else None
            name = row_field(_("Name {number}"), place, own.name if own else "", _("Name"))
            name.setMaxLength(LONGEST_NAME)
            address = row_field(_("Address {number}"), place, own.address if own else "", _("Mail address"))
            if own and own.url:
                # It may hold a password.
                address.setEchoMode(SECRET)
                address.setText(own.url)
            self._contacts.append((name, address))
            test = button(_("Send a test"), partial(self._try_contact, name))
            for across, widget in enumerate((name, address, test)):
                grid.addWidget(widget, place, across)
        grid.setColumnStretch(1, 1)
        hints = [
            _("The patient can write to these people. Only their mail is shown, from the time you save.")
        ]
        if self._takes_apprise:
            hints.append(_("For another service, enter an Apprise address. No replies come that way."))
        return padded(column(label(" ".join(hints), "quiet"), grid, None))

    def _entered(self) -> Connections:
        return self._saved.changed(account=self._account.entered(), contacts=self._entered_contacts())

    def _entered_contacts(self) -> list[Contact]:
        require_whole_rows(self._contacts)
        rows = [(name.text().strip(), address.text().strip()) for name, address in self._contacts]
        return [self._contact(name, address) for name, address in rows if name]

    def _contact(self, name: str, address: str) -> Contact:
        known = any(each.url == address for each in self._saved.contacts)
        if known or (self._takes_apprise and "://" in address):
            return Contact.checked(name=name, url=address)
        return Contact.checked(name=name, address=address)

    def _save_all(self) -> None:
        require_usable(setup := self._entered(), self._store.folder)
        save_connections(self._store, self._patient.id, setup)

    def _try_account(self) -> None:
        setup = self._entered()
        work_beside(self._remark, self._store, lambda store: try_account(setup), lambda: None)

    def _try_contact(self, name: QLineEdit) -> None:
        text = _("This is a test of the set-up, and no message from the patient.")
        self._try(Utterance("sending", text, name.text().strip()))

    def _try(self, outgoing: Utterance) -> None:
        def begin() -> None:
            setup = self._entered()
            if not (outgoing.question if outgoing.kind == "sending" else outgoing.text):
                raise InputError(_("Fill in this row first."))

            def work(store: Store) -> str:
                problem = attempt(outgoing, "BCI Workstation", setup, store.folder)
                return f"✖  {problem}" if problem else "✔  " + _("The server has taken it.")

            work_beside(self._remark, self._store, work, lambda: None)

        self.attempt(begin)


def row_field(name: str, place: int, text: str, hint: str) -> QLineEdit:
    return named(name.format(number=place + 1), QLineEdit(text, placeholderText=hint))


def require_whole_rows(rows: Iterable[tuple[QLineEdit, QLineEdit]]) -> None:
    for name, target in rows:
        if bool(name.text().strip()) != bool(target.text().strip()):
            empty = target if name.text().strip() else name
            raise InputError(_("Fill in “{field}”, or empty its row.").format(field=empty.accessibleName()))
