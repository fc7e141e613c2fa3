"""A drivable path, and the vehicle's states along it."""

import json
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _files, _native, _values
from ._scene import Scene


class State(NamedTuple):
    """The vehicle at one point of a path. It is valid as the `start` of a scene."""

    #: Metres driven so far, in either gear.
    s: float
    x: float
    y: float
    #: Where the nose points.
    heading: float
    #: Positive with the wheels turned left.
    curvature: float
    #: 1 forward, -1 in reverse.
    direction: int
    #: Seconds since the start.
    t: float
    #: Never negative.
    speed: float
    #: d(curvature)/ds.
    curvature_rate: float
    #: d(speed)/dt.
    accel: float


class Violation(NamedTuple):
    """One way in which a path fails a scene."""

    #: The part of the check that fails, such as `goal`, `timing` or `obstacle`.
    rule: str
    #: The key that is not met, such as `vehicle.max_accel` or `obstacles[3]`.
    field: str
    #: The distance along the path at which it first fails.
    s: float
    #: What the path does there.
    message: str


class Path:
    """A path from a scene's start to its goal. A `Planner` makes it."""

    def __init__(self, native: _native.Path, scene: Scene) -> None:
        self._native = native
        self._scene = scene

    @property
    def length(self) -> float:
        """Metres driven, in either gear."""
        return self._native.length()

    @property
    def cusps(self) -> int:
        """How often the gear changes."""
        return self._native.cusps()

    @property
    def stops(self) -> int:
        """How often the vehicle stands still on the way."""
        return self._native.stops()

    @property
    def duration(self) -> float:
        """Seconds from start to goal."""
        return self._native.duration()

    @cached_property
    def figures(self) -> dict[str, float]:
        """Measures of comfort, by name. Lower is better throughout."""
        return dict(json.loads(self._native.figures_json()))

    def check(self, scene: Scene, *, either_way: bool = False) -> list[Violation]:
        """Every way in which the path fails a scene. The list is empty if the path holds."""
        if not isinstance(scene, Scene):
            raise TypeError(f"check takes a Scene, such as Scene.load(file), not {scene!r}")
        found = json.loads(scene._native.violations_json(self._native, either_way))
        return [Violation(**violation) for violation in found]

    def sample(self, step: float = 0.05, *, derivatives: bool = False) -> NDArray[np.void]:
        """Rows at most `step` metres apart, as a structured array with the CSV's columns.

        Two rows with the same `s` are a stop. `derivatives` adds `curvature_rate` and `accel`, with
        which a row is a whole `State`.
        """
        table = np.frombuffer(self._native.sample(step)).reshape(-1, len(State._fields))
        names = State._fields[: None if derivatives else 8 if self._native.is_timed() else 6]
        rows = np.empty(len(table), [(it, np.int8 if it == "direction" else float) for it in names])
        for column, name in enumerate(names):
            rows[name] = table[:, column]
        return rows

    def at_time(self, t: float) -> State:
        """The state `t` seconds after the start; outside the path, that of the nearer end."""
        return _state(self._native.at_time(_values.finite("t", t)))

    def at_distance(self, s: float) -> State:
        """The state after `s` metres; outside the path, that of the nearer end."""
        return _state(self._native.at_distance(_values.finite("s", s)))

    def nearest(self, pose: _values.End) -> State:
        """The state nearest to a pose. Where the path passes twice, the heading decides too."""
        return _state(self._native.nearest(*_values.pose("pose", pose)))

    def save(self, file: _files.File, step: float = 0.05) -> None:
        """Writes the rows as `.csv` or `.json`, or draws the path in its scene as `.svg`."""
        native = self._native
        _files.save(
            file,
            {
                ".csv": lambda: native.to_csv(step),
                ".json": lambda: native.to_json(step),
                ".svg": self._repr_svg_,
            },
        )

    def _repr_svg_(self) -> str:
        # A replanner's paths share one scene, whatever their starts.
        scene = self._scene.replace(start=self.at_distance(0)[1:4])
        return scene._native.svg(self._native)

    def __repr__(self) -> str:
        return f"<Path of {self.length:.2f} m with {self.stops} stops>"


def _state(row: list[float]) -> State:
    s, x, y, heading, curvature, direction, *timing = row
    return State(s, x, y, heading, curvature, int(direction), *timing)
