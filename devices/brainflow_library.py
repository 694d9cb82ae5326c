"""The only place that imports brainflow, which needs help to find its own native library."""

from importlib.resources import files

from brainflow import board_shim
from brainflow.board_shim import BoardIds, BrainFlowInputParams
from brainflow.exit_codes import BrainFlowError, BrainFlowExitCodes

# It asks for a module's files. Python 3.11 answers only for a package, and the fallback needs setuptools.
board_shim.files = lambda module: files("brainflow")
board_shim.BoardShim.disable_board_logger()


class BoardShim(board_shim.BoardShim):  # type: ignore[misc]
    """BrainFlow's `BoardShim`, without the release of its session on garbage collection."""

    def __del__(self) -> None:
        """Does nothing. The original releases any session with its parameters, even one that reconnected."""


__all__ = ["BoardIds", "BoardShim", "BrainFlowError", "BrainFlowExitCodes", "BrainFlowInputParams"]
