"""Bayesian block models for networks whose nodes lie in layers.

>>> import networkx, pexsbm
>>> fit = pexsbm.fit(networkx.karate_club_graph(), layers="club", threshold=0, quiet=True)
"""

from ._compare import compare
from ._engine import version as _version
from ._errors import CheckWarning, InputError, PexsbmWarning
from ._fit import Fit, Prediction, load
from ._fitting import fit, summarize
from ._models import Prior, Simulation, prior, simulate
from ._studies import Results, read_results, run

__version__: str = _version()
__all__ = [
    "CheckWarning",
    "Fit",
    "InputError",
    "PexsbmWarning",
    "Prediction",
    "Prior",
    "Results",
    "Simulation",
    "compare",
    "fit",
    "load",
    "prior",
    "read_results",
    "run",
    "simulate",
    "summarize",
]
