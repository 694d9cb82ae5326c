"""The engine, the protocols, the patient store and the command line.

Private: the public interface is the ``bciw`` command.
"""

__all__: list[str] = []
