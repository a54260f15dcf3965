"""The arguments of one call to the engine, and where its messages go."""

import numbers
import os
import secrets
import sys
import warnings
from collections.abc import Hashable, Iterable, Mapping
from types import FrameType
from typing import Any

from . import _engine, _inputs, _node_inputs
from ._errors import CheckWarning, InputError, PexsbmWarning
from ._values import Labels, is_path, text_of

_SWITCHES = {"merge_relations", "symmetrize", "similarity", "redo", "quiet"}
_LISTS = {"relations", "only", "layer_sizes"}
_NETWORKS = {"network", "missing", "observed"}
_PATHS = _NETWORKS | {"nodes", "new", "draws", "out", "path", "study", "scenario", "data"}


def _option_text(name: str, value: Any) -> str:
    if is_path(value):
        return os.path.expanduser(os.fsdecode(value)) if name in _PATHS else os.fsdecode(value)
    if isinstance(value, numbers.Number):
        return text_of(value)
    if name == "columns" and isinstance(value, Mapping):
        return ",".join(f"{role}={'none' if to is None else to}" for role, to in value.items())
    if name in _LISTS and isinstance(value, Iterable):
        return "\n".join(text_of(item) for item in value)
    raise InputError(f"`{name}` must be text or a number, not {type(value).__name__}")


def fresh_seed() -> dict[str, int]:
    """The argument that seeds a call without `seed`. It comes from the system, so forks differ."""
    return {"fresh_seed": secrets.randbits(31)}


class Call:
    """Takes a function's arguments by name. None leaves the engine's default."""

    def __init__(self, arguments: Mapping[str, Any], labels: Labels | None = None) -> None:
        self.options: dict[str, bytes] = {}
        self.objects: dict[str, _engine.Object] = {}
        self.labels: dict[str, Hashable] = dict(labels or {})
        is_terminal = getattr(sys.stderr, "isatty", lambda: False)()
        self.redraws = bool(is_terminal) or "ipykernel" in sys.modules
        if isinstance(arguments.get("layers"), str) and arguments.get("layer_column") is not None:
            raise InputError("give either `layers` or `layer_column`")
        for name, value in arguments.items():
            if value is not None:
                self._add(name, value)

    def _add(self, name: str, value: Any) -> None:
        if name in _SWITCHES:
            if not isinstance(value, Hashable) or value not in (True, False):
                raise InputError(f"`{name}` must be True or False, not {value!r}")
            if value:
                self.options[name] = b"true"
        elif name in _NETWORKS and not is_path(value):
            self.objects[name] = _inputs.network_object(name, value, self.labels)
        elif name in ("nodes", "new") and not is_path(value):
            self.objects[name] = _node_inputs.nodes_object(name, value, self.labels)
        elif name == "draws" and not is_path(value):
            self.objects[name] = _node_inputs.draws_object(value, self.labels)
        elif name == "layers" and not isinstance(value, str):
            self.objects[name] = _node_inputs.layers_object(name, value, self.labels)
        else:
            option = {"layers": "layer_column", "layer_sizes": "layers"}.get(name, name)
            self.options[option] = os.fsencode(_option_text(name, value))

    def write(self, text: str) -> None:
        if sys.stderr is not None:
            sys.stderr.write(text)
            sys.stderr.flush()

    def warn(self, text: str, is_failed_check: bool) -> None:
        # The warning belongs to the line that called the package.
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame = frame.f_back
            level += 1
        warnings.warn(text, CheckWarning if is_failed_check else PexsbmWarning, stacklevel=level)
