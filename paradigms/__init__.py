"""What is presented and what a choice means, as pure state machines.

Private: nothing in this package is a public interface.
"""

__all__: list[str] = []
