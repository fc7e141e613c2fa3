"""A motion planner for cars and car-like robots.

Units are metres, radians and seconds, and a pose is the centre of the rear axle.
"""

from ._control_set import ControlSet
from ._errors import BlockedError, InputError, InputWarning, OutOfBoundsError
from ._native import VERSION
from ._path import Path, State, Violation
from ._planner import Options, Outcome, Planner
from ._replanner import Replanned, Replanner
from ._scene import Scene
from ._vehicle import Vehicle

__version__: str = VERSION
__all__ = [
    "BlockedError",
    "ControlSet",
    "InputError",
    "InputWarning",
    "Options",
    "OutOfBoundsError",
    "Outcome",
    "Path",
    "Planner",
    "Replanned",
    "Replanner",
    "Scene",
    "State",
    "Vehicle",
    "Violation",
]
