"""Checks MIPI D-PHY and C-PHY channels against loss, crosstalk and eye masks.

>>> result = lanecheck.check([network, "ffc:length=200mm"], rate="2.5Gbps")
>>> result.verdict, result.checks["insertion-loss"].margin
"""

from ._channel import Segment
from ._commands import cascade, check, compare, read, solve, sweep
from ._curves import Curve, Eye
from ._library import DataWarning, Error, version
from ._network import Network, NetworkLike
from ._results import Check, Checks, Result, Solution, Study, Verdict

__version__ = version()
__all__ = [
    "Check",
    "Checks",
    "Curve",
    "DataWarning",
    "Error",
    "Eye",
    "Network",
    "NetworkLike",
    "Result",
    "Segment",
    "Solution",
    "Study",
    "Verdict",
    "cascade",
    "check",
    "compare",
    "read",
    "solve",
    "sweep",
]
