"""What the specs of all two-class paradigms share."""

from paradigms.two_class.paradigm import TwoClassBoard
from workstation.engine.presenter import Scene
from workstation.protocols.spec import ParadigmSpec
from workstation.protocols.spec_values import ForecastMethod

PREPARATION_HZ = 1200.0
ACTION_HZ = 500.0


class TwoClassSpec(ParadigmSpec):
    """A paradigm in which the patient steers one of two ways during a task period."""

    view = "two-class"
    evoked = False
    forecast = ForecastMethod.TURNS

    def feedback_level(self, scene: Scene) -> float | None:
        return scene.board.level if isinstance(scene.board, TwoClassBoard) else None
