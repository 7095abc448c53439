"""Places the fewest squares or discs on a network, and proves how close to the fewest it came.

>>> import segcover
>>> segcover.solve([[0, 0], [30, 40], [1000, 0]], radius=25).summary.squares
2
"""

from . import _native
from ._errors import InputWarning, NoCoverError
from ._questions import curve, solve, verify
from ._results import Curve, CurveSummary, Plan, Summary, Verdict

__all__ = [
    "Curve",
    "CurveSummary",
    "InputWarning",
    "NoCoverError",
    "Plan",
    "Summary",
    "Verdict",
    "curve",
    "solve",
    "verify",
]
__version__: str = _native.VERSION
