"""Sets up the alarm in another room."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from devices.remote.mqtt import Broker
from models.errors import InputError
from models.translation import _, pgettext
from screens.forms.form import Form
from screens.widgets import (
    Tabs,
    button,
    captioned,
    column,
    label,
    named,
    number,
    padded,
    row,
    set_or_hide,
    tick,
)
from workstation.sessions.remote_setup import RemoteSetup
from workstation.store.computer.remote_alarm import RemoteAlarm
from workstation.store.store import Store

_ADDRESSES = 3
_POLL_MS = 100


class RemoteAlarmForm(Form):
    """Sets up MQTT, push and e-mail, tests them, and shows what came of the alarms so far."""

    def __init__(self, parent: QWidget, store: Store, history: Sequence[str]) -> None:
        super().__init__(parent, _("Alarm in another room"))
        self.setMinimumWidth(720)
        self._setup = setup = RemoteSetup(store)
        saved = setup.saved
        tabs = Tabs()
        tabs.add(self._mqtt_tab(saved.broker or Broker("", "")), "MQTT")
        tabs.add(self._push_tab(saved), _("Push and e-mail"))
        tabs.add(sent := named(_("Sent"), QListWidget()), _("Sent"))
        sent.setWordWrap(True)
        sent.addItems(list(history) or [_("Nothing has been sent since this window opened.")])
        self._place = named(_("Send in place of the name"), QLineEdit(saved.place, maxLength=60))
        self._place.setPlaceholderText(_("Optional, such as Room 12"))
        self._outcome = label()
        self._arrived = tick(_("The test has arrived in the other room"))
        off = button(_("Switch off"), self._switch_off)
        off.setEnabled(saved.is_on)
        body = column(
            label(_("It is switched on.") if saved.is_on else _("It is off: nothing is sent."), "answer"),
            label(
                _("An alarm is sent with the patient's name and the time, never with their words."), "quiet"
            ),
            tabs,
            captioned(self._place),
            row(button(_("Send a test"), self._send_test), self._arrived, None, off),
            self._outcome,
        )
        timer = QTimer(self, interval=_POLL_MS)
        timer.timeout.connect(lambda: self._outcome.setText("\n".join(setup.progress())))
        timer.start()
        self.finished.connect(lambda: setup.close())
        self.present(
            body, lambda: setup.switch_on(self._entered(), self._arrived.isChecked()), _("Switch on")
        )

    def _mqtt_tab(self, broker: Broker) -> QWidget:
        self._host = named(_("Server"), QLineEdit(broker.host))
        self._port = number(pgettext("of a server", "Port"), broker.port, (1, 65535))
        self._topic = named(_("Topic"), QLineEdit(broker.topic))
        self._user = named(_("User name"), QLineEdit(broker.user))
        self._password = named(
            _("Password"), QLineEdit(broker.password, echoMode=QLineEdit.EchoMode.Password)
        )
        self._authority = named(_("Certificate file"), QLineEdit(broker.authority))
        self._authority.setPlaceholderText(_("Only for a server with its own certificate"))
        self._tls = tick(_("Encrypt (TLS)"))
        self._tls.setChecked(broker.tls)
        fields = captioned(self._host, self._port, self._topic, self._user, self._password, self._authority)
        return padded(column(fields, self._tls))

    def _push_tab(self, saved: RemoteAlarm) -> QWidget:
        self._urls = [
            named(
                _("Address {number}").format(number=place),
                QLineEdit(url, echoMode=QLineEdit.EchoMode.PasswordEchoOnEdit),
            )
            for place, url in enumerate([*saved.urls, *[""] * (_ADDRESSES - len(saved.urls))], 1)
        ]
        self._unencrypted = tick(_("Allow addresses that are not encrypted"))
        self._unencrypted.setChecked(saved.allows_unencrypted)
        hint = _(
            "Apprise addresses, such as ntfys://SERVER/TOPIC or mailtos://USER:PASSWORD@SERVER. "
            "Unlike MQTT, they cannot tell that this computer has died."
        )
        return padded(column(label(hint, "quiet"), captioned(*self._urls), self._unencrypted, None))

    def _entered(self) -> RemoteAlarm:
        broker = Broker(
            self._host.text().strip(),
            self._topic.text().strip(),
            round(self._port.value()),
            self._tls.isChecked(),
            # Windows copies a path with quotes around it.
            self._authority.text().strip().strip('"'),
            self._user.text().strip(),
            self._password.text(),
        )
        return RemoteAlarm(
            broker=broker if broker.host else None,
            urls=tuple(url for field in self._urls if (url := field.text().strip())),
            allows_unencrypted=self._unencrypted.isChecked(),
            place=self._place.text().strip(),
        )

    def _send_test(self) -> None:
        self._problem.hide()
        self._arrived.setChecked(False)
        try:
            self._setup.send_test(self._entered())
        except InputError as error:
            set_or_hide(self._problem, str(error))

    def _switch_off(self) -> None:
        try:
            self._setup.switch_off()
        except OSError as error:
            set_or_hide(self._problem, str(error))
        else:
            self.accept()
