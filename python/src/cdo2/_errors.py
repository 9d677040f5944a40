"""What cdo2 raises and warns with."""

import os
import sys
import warnings

_PACKAGE = os.path.dirname(__file__)


class InvalidInput(ValueError):
    """Input that cannot be used. The message names the place and remedy."""

    __module__ = "cdo2"


class WrongType(InvalidInput, TypeError):
    """An argument of a type that cannot be used."""

    def __init__(self, what: str, given: object, wanted: str) -> None:
        kind = type(given).__name__
        super().__init__(f"{what} is of type {kind}; give {wanted}")

    def __reduce__(self) -> tuple[type[InvalidInput], tuple[object, ...]]:
        return InvalidInput, self.args


class JavaNotFound(RuntimeError):
    """There is no Java 25 to run cdo2 on."""

    __module__ = "cdo2"


class Cdo2Warning(UserWarning):
    """Something to know before trusting a result."""

    __module__ = "cdo2"

    @property
    def code(self) -> str:
        """The kind of warning, as in the JSON's warningCodes."""
        return str(self).rpartition("[")[2].removesuffix("]")


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, Cdo2Warning, stacklevel=level)
