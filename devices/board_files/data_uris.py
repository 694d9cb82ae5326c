"""Reads and writes `data:` URIs, in which boards and drawings carry other files."""

import base64
from urllib.parse import unquote_to_bytes


def data_uri(content_type: str, content: bytes) -> str:
    return f"data:{content_type};base64,{base64.b64encode(content).decode()}"


def data_of(uri: str) -> bytes:
    """Returns the content, or raises a `ValueError`. Some programs write the Base64 alone."""
    head, comma, body = uri.partition(",")
    if comma and "base64" not in head.lower():
        return unquote_to_bytes(body)
    # This takes either alphabet, and the padding is often missing.
    return base64.urlsafe_b64decode(unquote_to_bytes(body if comma else head) + b"==")
