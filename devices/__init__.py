"""The outside world: amplifiers, recording files and a synthetic head.

Private: nothing in this package is a public interface.
"""

__all__: list[str] = []
