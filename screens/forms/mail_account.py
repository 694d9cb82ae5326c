"""The tab on which the patient's own mail account is entered."""

from PySide6.QtWidgets import QLineEdit, QWidget

from devices.mail.account import Account, Server, is_address, provider_of
from models.errors import InputError
from models.translation import _, pgettext
from screens.widgets import captioned, choices, column, label, named, number, row, set_or_hide, set_role

_USUAL_SECURITY = {465: "tls", 993: "tls", 587: "starttls", 143: "starttls"}


class AccountTab(QWidget):
    """Takes an address and a password, and proposes the servers. It connects to nothing."""

    def __init__(self, saved: Account | None, test: QWidget) -> None:
        super().__init__()
        self._address = named(_("The patient's mail address"), QLineEdit(saved.address if saved else ""))
        self._password = named(_("Password"), QLineEdit(saved.password if saved else ""))
        self._password.setEchoMode(QLineEdit.EchoMode.Password)
        self._user = named(_("User name"), QLineEdit(saved.user if saved else ""))
        self._user.setPlaceholderText(_("Only if it is not the address"))
        self._incoming = _ServerRow(_("Incoming server (IMAP)"), Server("", 993))
        self._outgoing = _ServerRow(_("Outgoing server (SMTP)"), Server("", 465))
        self._advice = label()
        self._domain = ""
        self._propose()
        if saved:
            self._incoming.set(saved.incoming)
            self._outgoing.set(saved.outgoing)
        self._address.textChanged.connect(self._propose)
        hint = _(
            "The patient writes from this address, and can read what their contacts send to it. Nothing in "
            "the mailbox is changed. The servers are proposed from the address."
        )
        entries = captioned(self._address, self._password, self._incoming, self._outgoing, self._user)
        self.setLayout(layout := column(label(hint, "quiet"), entries, self._advice, row(test, None), None))
        layout.setContentsMargins(12, 12, 12, 12)

    def entered(self) -> Account | None:
        if not (address := self._address.text().strip()):
            return None
        provider = provider_of(address)
        incoming = self._incoming.entered()
        if not provider.takes_passwords and not incoming.host:
            raise InputError(str(provider.advice))
        user = self._user.text().strip()
        return Account(address, self._password.text(), incoming, self._outgoing.entered(), user)

    def _propose(self) -> None:
        """Fills in the servers when the domain changes, so that mending the name before it undoes nothing."""
        address = self._address.text().strip()
        provider = provider_of(address)
        domain = address.rpartition("@")[2].lower()
        set_role(self._advice, "notice" if provider.takes_passwords else "problem")
        set_or_hide(self._advice, provider.advice)
        if is_address(address) and domain != self._domain:
            self._domain = domain
            self._incoming.set(provider.incoming)
            self._outgoing.set(provider.outgoing)


class _ServerRow(QWidget):
    def __init__(self, name: str, server: Server) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._host = named(_("{server}: name").format(server=name), QLineEdit())
        self._port = number(_("{server}: port").format(server=name), server.port, (1, 65535))
        ways = {"tls": "SSL/TLS", "starttls": "STARTTLS", "none": _("Not encrypted")}
        self._security = choices(_("{server}: encryption").format(server=name), ways)
        self.setLayout(
            row(
                (self._host, 1),
                label(pgettext("of a server", "Port"), wrap=False),
                self._port,
                self._security,
            )
        )
        self._port.valueChanged.connect(self._follow_port)

    def _follow_port(self, port: float) -> None:
        if usual := _USUAL_SECURITY.get(round(port)):
            self._security.setCurrentIndex(self._security.findData(usual))

    def set(self, server: Server) -> None:
        self._host.setText(server.host)
        self._port.setValue(server.port)
        self._security.setCurrentIndex(self._security.findData(server.security))

    def entered(self) -> Server:
        return Server(self._host.text().strip(), round(self._port.value()), self._security.currentData())
