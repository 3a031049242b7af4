"""XlsxWriter's worksheet, made quicker and able to tell the heights of its rows."""

from xlsxwriter import worksheet


class Worksheet(worksheet.Worksheet):
    def __init__(self) -> None:
        super().__init__()
        self.heights: dict[int, float] = {}

    def set_row(self, row: int, height: float | None = None, *others: object) -> None:
        super().set_row(row, height, *others)
        if height is not None:
            self.heights[row] = height

    def _prepare_formula(self, formula: str, *_: object, **__: object) -> str:
        """XlsxWriter searches each formula for functions of newer Excels. Ours have none, and the search is slow.

        Should a release rename the method, the search merely comes back.
        """
        return formula.removeprefix("=")
