"""The errors that users are meant to read."""


class OperatorError(ValueError):
    """The text cannot be read as an operator, or the operator cannot be scored.

    `span` is the (start, end) offset of the fault in the text, and `point` an (a, b) that shows it.
    """

    def __init__(
        self, message: str, span: tuple[int, int] | None = None, point: tuple[float, float] | None = None
    ) -> None:
        super().__init__(message)
        self.span = span
        self.point = point


class DataError(ValueError):
    """The table cannot be read as yes/no columns."""
