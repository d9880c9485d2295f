"""The tool's warnings and refusals, as Python has them."""


class SisrWarning(UserWarning):
    """A result may mislead. The code names the kind of warning, and stays the same in later releases."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class SisrError(Exception):
    """The tool gave no result. The message is its own."""


class InputError(SisrError, ValueError):
    """An option or a file is wrong."""


class NoAnswerError(SisrError):
    """The method has no answer for these parameters, or a file could not be written."""
