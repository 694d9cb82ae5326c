"""The clinician's set-up of whom the patient can write to, and what they can switch."""

from contextlib import suppress
from functools import partial

from PySide6.QtWidgets import QBoxLayout, QGridLayout, QLineEdit, QScrollArea, QWidget

from models.errors import InputError
from models.translation import _, lazy
from paradigms.interfaces import Utterance
from screens.forms.mail import LONGEST_NAME, SECRET, MailForm, require_whole_rows, row_field
from screens.widgets import Tabs, button, captioned, choices, column, label, named, padded, tick
from workstation.sessions.clinician import ClinicianSession
from workstation.store.patient_files.connections import MOST_CONTROLS, Connections, Control


class ConnectionsForm(MailForm):
    """Adds to a relative's form the room, Apprise addresses, and the consent to send unencrypted."""

    _title = lazy("Contacts and room")
    _takes_apprise = True

    def __init__(self, parent: QWidget, session: ClinicianSession) -> None:
        super().__init__(parent, session.store, session.chart.patient)

    def _load(self) -> Connections:
        with suppress(InputError):
            return super()._load()
        return Connections()

    def _body(self, tabs: Tabs) -> QBoxLayout:
        tabs.add(self._room_tab(self._saved), _("Room"))
        self._unencrypted = tick(_("Allow addresses that are not encrypted"))
        self._unencrypted.setChecked(self._saved.allows_unencrypted)
        return column((tabs, 1), self._unencrypted)

    def _room_tab(self, saved: Connections) -> QWidget:
        grid = QGridLayout()
        self._controls = []
        for place in range(MOST_CONTROLS):
            own = saved.controls[place] if place < len(saved.controls) else None
            name = row_field(_("Control {number}"), place, own.name if own else "", _("Such as Light on"))
            name.setMaxLength(LONGEST_NAME)
            ways = {"mqtt": "MQTT", "home assistant": "Home Assistant"}
            through = choices(_("Through {number}").format(number=place + 1), ways, own and own.through)
            target = row_field(_("Target {number}"), place, own.target if own else "", _("Topic, or entity"))
            action = row_field(
                _("Action {number}"), place, own.action if own else "", _("Payload, or service")
            )
            self._controls.append((name, through, target, action))
            for across, widget in enumerate(
                (*self._controls[-1], button(_("Try"), partial(self._try_control, name)))
            ):
                grid.addWidget(widget, place, across)
        rows = QScrollArea(widgetResizable=True)
        rows.setWidget(padded(grid))
        self._server = named(_("Home Assistant's address"), QLineEdit(saved.home_assistant))
        self._token = named(_("Its access token"), QLineEdit(saved.token, echoMode=SECRET))
        self._authority = named(_("Certificate file"), QLineEdit(saved.authority))
        self._authority.setPlaceholderText(_("Only for a server with its own certificate"))
        hint = _(
            "For a light or a radio. Never for a ventilator, a bed, a door, a heater or anything else on "
            "which safety depends. MQTT uses the server of the alarm in another room."
        )
        server = captioned(self._server, self._token, self._authority)
        return padded(column(label(hint, "quiet"), (rows, 1), server))

    def _entered(self) -> Connections:
        require_whole_rows([(name, target) for name, _through, target, _action in self._controls])
        return Connections.checked(
            account=self._account.entered(),
            contacts=self._entered_contacts(),
            controls=[
                Control.checked(
                    name=name.text().strip(),
                    through=through.currentData(),
                    target=target.text().strip(),
                    action=action.text().strip(),
                )
                for name, through, target, action in self._controls
                if name.text().strip()
            ],
            home_assistant=self._server.text().strip(),
            token=self._token.text().strip(),
            # Windows copies a path with quotes around it.
            authority=self._authority.text().strip().strip('"'),
            allows_unencrypted=self._unencrypted.isChecked(),
        )

    def _try_control(self, name: QLineEdit) -> None:
        self._try(Utterance("switching", name.text().strip()))
