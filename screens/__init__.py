"""Everything that uses Qt.

Private: the public interface is the ``bci-workstation`` command.
"""

__all__: list[str] = []
