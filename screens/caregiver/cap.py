"""The caregiver's picture of the cap."""

from models.translation import _, ngettext
from screens.caregiver.panels import Panel
from screens.plots.contact_map import ContactMap
from screens.widgets import card, column, label, row
from workstation.sessions.preparation import leads_of, words_for


class CapPanel(Panel):
    """The electrodes that need the caregiver's hand."""

    def build(self) -> None:
        self._title, self._advice = label(role="title"), label(role="answer")
        # A cap puts its electrodes in their places. Single ones are named, so that they can be found.
        self._cap, self._singles = ContactMap(plain=True), ContactMap(names_only=True)
        for head in (self._cap, self._singles):
            head.show_leads(leads_of(self.session.prescription))
        self._go = self.big_button("", self.session.carry_on)
        side = column(None, self._title, self._advice, row(self._go, None), None)
        side.setSpacing(20)
        self.setLayout(row((card(self._cap, self._singles), 1), (side, 1)))

    def refresh(self) -> None:
        session = self.session
        fault = self.bedside.engine.signal.fault
        poor = session.poor_contacts
        words = words_for(session.ways.chosen)
        shown = self._cap if session.ways.chosen.cap else self._singles
        for head in (self._cap, self._singles):
            head.setVisible(head is shown)
        shown.show_contacts(session.cap.contacts, (), "")
        self._go.setText(
            ngettext("Carry on without it", "Carry on without them", len(poor)) if poor else _("Carry on")
        )
        self._go.setVisible(session.cap.will_do and (bool(poor) or session.waits))
        self._go.setEnabled(not self.bedside.busy)
        if not session.cap.contacts:
            title = str(words.looking)
            advice = fault
        elif poor:
            title = (
                _("The marked spots need attention")
                if session.cap.will_do
                else _("Too many spots have no contact")
            )
            lines = [
                _("{channel}: check that its cable is plugged in, then add a little gel.").format(
                    channel=spot.channel
                )
                if spot.fault == "flat"
                else words.poor_spot.format(channel=spot.channel)
                for spot in poor[:5]
            ]
            ending = [_("A mark goes away by itself once the spot is good.")]
            if not session.cap.will_do:
                lines.insert(0, str(words.all_poor))
                ending = [_("If nothing helps, call the clinic."), session.prescription.clinic]
                if session.ways.others:
                    ending.insert(0, _("Or press Another way."))
            advice = "\n".join([*lines, "", *ending])
        elif ungraded := session.cap.ungraded:
            title = _("Look at {channels} yourself").format(channels=", ".join(ungraded))
            advice = _("The contact there is not measured. See that each electrode sticks and is plugged in.")
        else:
            title = str(words.sits_well)
            advice = _("Check that it has not slipped, and that the patient is comfortable.")
        self._title.setText(title)
        self._advice.setText(advice)
