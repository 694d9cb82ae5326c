"""Decides which servers are trusted: for MQTT, Home Assistant and the patient's mail alike."""

import ssl

import certifi

from devices.remote.route import DeliveryError
from models.translation import _


def verifying_context(authority: str = "") -> ssl.SSLContext:
    """Returns TLS settings that check a certificate's signature, its dates and the server's name.

    `authority` is a file with the server's own certificate, or with that of whoever signed it. Then
    nobody else is trusted.
    """
    try:
        context = ssl.create_default_context(cafile=authority or None)
    except (OSError, ValueError) as error:
        raise DeliveryError(
            _("The certificate file cannot be read. It must hold a certificate in PEM format.")
        ) from error
    if not authority:
        # A fresh Windows or macOS lacks many of the public authorities.
        context.load_verify_locations(certifi.where())
    # From Python 3.13 on, the default demands extensions that `openssl req -x509` does not write.
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    return context
