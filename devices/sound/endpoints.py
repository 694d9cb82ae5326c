"""Finds an output among Windows' audio endpoints, and reads its properties."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from devices.sound.speaker import listed_name

_FRIENDLY_NAME = ("{a45c254e-df1c-4efd-8020-67d146a850e0}", 14)
_RENDER = 0
_MULTIMEDIA = 1
_ACTIVE = 1


@contextmanager
def com() -> Iterator[None]:
    """Lets the calling thread use COM."""
    import comtypes

    try:
        comtypes.CoInitialize()
    except OSError:
        # The thread already uses COM, with the other threading model, which serves as well.
        yield
        return
    try:
        yield
    finally:
        comtypes.CoUninitialize()


def find_endpoint(output: str) -> Any:
    """Returns the endpoint of that name, the default one for an empty name, or None."""
    from pycaw.utils import AudioUtilities

    enumerator = AudioUtilities.GetDeviceEnumerator()
    if not output:
        return enumerator.GetDefaultAudioEndpoint(_RENDER, _MULTIMEDIA)
    endpoints = enumerator.EnumAudioEndpoints(_RENDER, _ACTIVE)
    active = map(endpoints.Item, range(endpoints.GetCount()))
    named = {read_property(each, _FRIENDLY_NAME): each for each in active}
    return named.get(listed_name(output, named))


def read_property(endpoint: Any, key: tuple[str, int]) -> str:
    from comtypes import GUID
    from pycaw.api.mmdeviceapi.depend.structures import PROPERTYKEY

    group, number = key
    value = endpoint.OpenPropertyStore(0).GetValue(PROPERTYKEY(GUID(group), number))
    text = str(value.GetValue())
    value.clear()
    return text
