"""The error that a user can act on."""


class InputError(ValueError):
    """Bad input or a refused action. The message is shown as it is, so it names the cause."""


class NeedsConfirmationError(InputError):
    """A refused action that is allowed once a clinician has confirmed it."""
