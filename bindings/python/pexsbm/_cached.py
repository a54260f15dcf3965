"""A cached property that takes no lock."""

from typing import TYPE_CHECKING, Any

__all__ = ["cached_property"]

if TYPE_CHECKING:
    from functools import cached_property
else:
    # Python 3.11's own holds one lock for all instances, which a forked child may find locked.
    class cached_property:  # noqa: N801
        def __init__(self, make: Any) -> None:
            self._make = make
            self.__doc__ = make.__doc__

        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            return vars(instance).setdefault(self._make.__name__, self._make(instance))
