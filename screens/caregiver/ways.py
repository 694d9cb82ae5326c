"""The change to another of the patient's ways of talking."""

from collections.abc import Callable

from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from models.translation import _
from screens.forms.form import Form
from screens.widgets import card, column, label
from workstation.sessions.caregiver import CaregiverSession
from workstation.sessions.preparation import steps_for


class WayForm(Form):
    """Says what to put on for each other way. Meanwhile the patient keeps the present one, and can call."""

    blocks_window = False

    def __init__(self, parent: QWidget, session: CaregiverSession) -> None:
        super().__init__(parent, _("Another way of talking"))
        self.setMinimumWidth(460)
        ways = session.ways.others
        group = QButtonGroup(self)
        cards = []
        for place, way in enumerate(ways):
            group.addButton(choice := QRadioButton(way.spec.label), place)
            usual = [label(_("This is the usual way."), "quiet")] if way is session.ways.all[0] else []
            cards.append(card(choice, *usual, label("\n".join(steps_for(way)))))
        group.button(0).setChecked(True)
        hint = _("Tell the patient, and set it up as it says here. Then stay until they can talk again.")
        self.present(
            column(label(hint), *cards, None, gap=6),
            lambda: session.change_way(ways[group.checkedId()].paradigm),
            _("Change now"),
        )


def ask_for_way(window: QWidget, session: CaregiverSession, attempt: Callable[[None], None]) -> None:
    """Opens the form afresh, since one that was left open may list the way that is now in use."""
    for earlier in window.findChildren(WayForm):
        earlier.reject()
    WayForm(window, session).accepted.connect(lambda: attempt(None))
