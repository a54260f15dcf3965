"""What the package raises and warns of."""

import importlib
from types import ModuleType


class InputError(ValueError):
    """An argument, or a file that it names, cannot be used. Nothing was written."""


class PexsbmWarning(UserWarning):
    """The input may not be read as it was meant, or a part of the work failed."""


class CheckWarning(PexsbmWarning):
    """The results failed a check, most often of convergence, and should not be trusted yet."""


def optional_module(name: str, purpose: str) -> ModuleType:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        package = name.partition(".")[0]
        raise ImportError(f"{purpose} needs {package}: pip install {package}") from error
