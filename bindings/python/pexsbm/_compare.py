"""Which of several fits predicts a network best."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _engine
from ._call import Call
from ._errors import InputError
from ._fit import Fit
from ._outputs import table_of
from ._values import FilePath, is_path

if TYPE_CHECKING:
    import pandas as pd


def _named(fits: Sequence[Any]) -> list[tuple[str, Any]]:
    if len(fits) == 1 and isinstance(fits[0], Mapping):
        return [(str(name), fit) for name, fit in fits[0].items()]
    if len(fits) == 1 and isinstance(fits[0], list | tuple):
        fits = fits[0]
    return [
        (os.fsdecode(fit) if is_path(fit) else f"fit{number}", fit)
        for number, fit in enumerate(fits, start=1)
    ]


def compare(
    *fits: Fit | FilePath | Sequence[Fit | FilePath] | Mapping[Any, Fit | FilePath],
    threads: int | None = None,
    quiet: bool = False,
    **named: Fit | FilePath,
) -> pd.DataFrame:
    """Ranks fits of one network by their leave-one-pair-out score, as `pexsbm compare` does.

    Fits of different data raise an InputError that says how they differ.

    Args:
        fits: Two or more fits or paths of stored ones, or one list or dict of those.
        named: More of them, under the names that the result should have.

    Returns:
        A row for each `fit`, the best first. It has the `loo`, its `difference` from the best with
        the paired standard error `se`, the same for the WAIC, and a `note` of any doubts.
    """
    options = {"threads": threads, "quiet": quiet}
    every = _named(fits) + list(named.items())
    if len(every) < 2:
        raise InputError("a comparison needs two or more fits")
    engines = []
    for name, fit in every:
        if isinstance(fit, Fit):
            engines.append(fit._engine)
        elif is_path(fit):
            engines.append(_engine.open_fit(Call({"path": fit, **options})))
        else:
            raise InputError(f"{name} must be a fit or its path, not {type(fit).__name__}")
    call = Call({"fits": [name for name, _ in every], **options})
    return table_of(_engine.compare(engines, call), {})
