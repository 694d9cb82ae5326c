"""A visual P300 paradigm that flashes the matrix's rows and its diagonals."""

from itertools import chain, islice

from paradigms.layout import arrange
from paradigms.visual_erp.flashing import FlashingParadigm
from paradigms.visual_erp.matrix import MatrixBoard
from paradigms.visual_erp.orders import lines_of, shuffled_rounds
from workstation.protocols.spec_values import THREE_LOOKS, ScreeningBlock
from workstation.protocols.visual_erp import MatrixSpec


class DiagonalParadigm(FlashingParadigm):
    """Stopping, the language prior and every application come with the base class."""

    def _groups(self, offer, random):
        grid = offer.grid or arrange(list(offer.prior))
        self.board = MatrixBoard(grid, labels=offer.labels)
        sheared = tuple(row[n % len(row) :] + row[: n % len(row)] for n, row in enumerate(grid))
        rows, diagonals = lines_of(sheared)
        return chain.from_iterable(islice(shuffled_rounds(rows + diagonals, random), self._most_rounds))


class DiagonalSpec(MatrixSpec):
    title = "diagonal matrix"
    description = "Rows and diagonals"
    kind = DiagonalParadigm
    screening = ScreeningBlock(title, "matrix", THREE_LOOKS, 3)
