"""What is asked: a vehicle, its ends, and what is in the way."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _files, _native, _values
from ._errors import InputError, InputWarning
from ._values import End, Obstacle
from ._vehicle import Vehicle, wrap_vehicle


class Additions(NamedTuple):
    """What replaces or completes a file's own content."""

    start: list[float] | None
    goal: list[float] | None
    vehicle: _native.Vehicle | None
    keepout: _native.Grid | None
    allow_unknown: bool


class Scene:
    """One planning problem. It cannot be changed; see `replace`.

    `bounds` is `(x_min, y_min, x_max, y_max)`. An end is `(x, y, heading)`, a mapping with the keys
    of a scene file's `start` or `goal`, or a row of a path. An obstacle is an array of a polygon's
    corners, or a mapping as in a scene file. `keys` are that file's others, such as `via`,
    `other_goals`, `zones` and `route`.
    """

    def __init__(
        self,
        vehicle: Vehicle,
        bounds: ArrayLike,
        start: End,
        goal: End,
        obstacles: Iterable[Obstacle] = (),
        **keys: Any,
    ) -> None:
        given = {"vehicle": vehicle, "bounds": bounds, "start": start, "goal": goal}
        self._native = _build({}, given | keys | {"obstacles": obstacles}, None)
        _warn(self._native.warnings())

    @staticmethod
    def load(
        file: _files.File,
        *,
        vehicle: Vehicle | None = None,
        start: End | None = None,
        goal: End | None = None,
        keepout: _files.File | None = None,
        allow_unknown: bool = False,
    ) -> Scene:
        """Reads whatever the command line does. A ROS map needs a vehicle, a start and a goal.

        What is given here replaces the file's own. `keepout` names a Nav2 keepout mask's YAML.
        """
        mask = None
        if keepout is not None:
            with _files.naming(keepout):
                mask = _native.Grid.read(_files.read(keepout), _files.beside(keepout))
            _warn(f"{keepout}: {warning}" for warning in mask.warnings())
        additions = _additions(start, goal, vehicle, mask, allow_unknown)
        with _files.naming(file):
            content, image = _files.read(file), _files.beside(file)
            native, doubts = _native.Scene.read(os.fspath(file), content, image, additions)
        _warn(f"{file}: {warning}" for warning in doubts)
        return _with_ends(native, start, goal)

    @staticmethod
    def from_occupancy(
        cells: ArrayLike,
        resolution: float,
        origin: ArrayLike = (0.0, 0.0),
        *,
        vehicle: Vehicle,
        start: End,
        goal: End,
        allow_unknown: bool = False,
    ) -> Scene:
        """A scene from a grid in which `cells[row, column]` has y rising with the row, as in ROS.

        A cell is `True` where occupied; or an integer: 0 free, 100 occupied, -1 unknown, and in
        between a higher cost; or the same as a float from 0 to 1, with NaN for unknown. `origin` is
        the outer corner of `cells[0, 0]`, as `(x, y)` or `(x, y, yaw)`.
        """
        percent = _percentages(cells)
        corner = np.append(origin, 0.0) if np.shape(origin) == (2,) else origin
        pose = _values.numbers("origin", corner, (3,), "(x, y) or (x, y, yaw)")
        grid = _native.Grid(percent.tobytes(), percent.shape[1], resolution, pose)
        additions = _additions(start, goal, vehicle, None, allow_unknown)
        native, doubts = _native.Scene.from_grid(grid, additions)
        _warn(doubts)
        return _with_ends(native, start, goal)

    @staticmethod
    def from_dict(keys: Mapping[str, Any]) -> Scene:
        """A scene from the content of a scene file."""
        return wrap_scene(_build({}, keys, None))

    def replace(self, **changes: Any) -> Scene:
        """A copy with other values for some of the constructor's arguments."""
        return wrap_scene(_build(self._head, changes, self._native))

    @cached_property
    def _head(self) -> dict[str, Any]:
        return dict(json.loads(self._native.head_json()))

    @property
    def name(self) -> str:
        """A label for people; may be empty."""
        return str(self._head["name"])

    @property
    def vehicle(self) -> Vehicle:
        """What drives."""
        return wrap_vehicle(self._native.vehicle())

    @property
    def bounds(self) -> tuple[float, ...]:
        """`(x_min, y_min, x_max, y_max)`."""
        return tuple(self._head["bounds"])

    @property
    def start(self) -> dict[str, Any]:
        """A copy of `x`, `y`, `heading`, and whatever else was given."""
        return dict(json.loads(json.dumps(self._head["start"])))

    @property
    def goal(self) -> dict[str, Any]:
        """Likewise."""
        return dict(json.loads(json.dumps(self._head["goal"])))

    @property
    def obstacles(self) -> list[dict[str, NDArray[np.float64]]]:
        """A copy of each obstacle: its `polygon` or `polyline`, and any `track`."""
        listed = self.to_dict()["obstacles"]
        return [{key: np.array(rows, float) for key, rows in each.items()} for each in listed]

    def to_dict(self) -> dict[str, Any]:
        """The content of the scene's file."""
        return dict(json.loads(self._native.to_json()))

    def save(self, file: _files.File) -> None:
        """Writes the scene as `.json`, or draws it as `.svg`."""
        _files.save(file, {".json": self._native.to_json, ".svg": self._repr_svg_})

    def _repr_svg_(self) -> str:
        return self._native.svg(None)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scene) and self._native.to_json() == other._native.to_json()

    def __reduce__(self) -> tuple[Any, ...]:
        return Scene.from_dict, (self.to_dict(),)

    def __repr__(self) -> str:
        return f"<Scene {self.name!r} with {self._native.obstacle_count()} obstacles>"


def wrap_scene(native: _native.Scene) -> Scene:
    scene = Scene.__new__(Scene)
    scene._native = native
    return scene


def _build(
    head: Mapping[str, Any], changes: Mapping[str, Any], base: _native.Scene | None
) -> _native.Scene:
    keys = {key: value for key, value in head.items() if key not in ("version", "obstacles")}
    obstacles = None
    for key, value in changes.items():
        if value is None:
            keys.pop(key, None)
        elif key == "obstacles":
            obstacles = _values.obstacle_list(value)
        elif key in ("start", "goal"):
            keys[key] = _values.end_keys(key, value)
        elif key in ("other_goals", "via"):
            keys[key] = [_values.end_keys(f"{key}[{at}]", end) for at, end in enumerate(value)]
        else:
            keys[key] = value.to_dict() if isinstance(value, Vehicle) else value
    return _native.Scene(_values.to_json(keys), obstacles, base, "zones" not in changes)


def _additions(
    start: End | None,
    goal: End | None,
    vehicle: Vehicle | None,
    keepout: _native.Grid | None,
    allow_unknown: bool,
) -> Additions:
    def pose(field: str, end: End | None) -> list[float] | None:
        return None if end is None else _values.pose(field, end)

    native = None if vehicle is None else vehicle._native
    return Additions(pose("start", start), pose("goal", goal), native, keepout, bool(allow_unknown))


def _with_ends(native: _native.Scene, start: End | None, goal: End | None) -> Scene:
    """Adds what an end holds beyond its pose."""
    given = (("start", start), ("goal", goal))
    ends = {field: _values.end_keys(field, end) for field, end in given if end is not None}
    fuller = {field: keys for field, keys in ends.items() if len(keys) > 3}
    return wrap_scene(native).replace(**fuller) if fuller else wrap_scene(native)


def _percentages(cells: ArrayLike) -> NDArray[np.int8]:
    array = np.asarray(cells)
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        found = f"its shape is {array.shape}, of {array.dtype}"
        raise InputError(f"cells: {found}; give rows and columns of numbers", "cells")
    if array.dtype.kind == "b":
        array = array * np.int8(100)
    elif array.dtype.kind == "f":
        if np.any((array < 0) | (array > 1)):
            remedy = "give floats from 0 to 1, or integers for percentages"
            raise InputError(f"cells: a value is out of range; {remedy}", "cells")
        array = np.where(np.isnan(array), -1, np.rint(array * 100))
    elif array.size and (array.min() < -1 or array.max() > 100):
        found = f"they run from {array.min()} to {array.max()}"
        remedy = "give 0 to 100 and -1 for unknown, or booleans such as `image < 128`"
        raise InputError(f"cells: {found}; {remedy}", "cells")
    elif array.size and array.max() == 1:
        # Read as 1%, its walls would be driven through.
        remedy = "give `cells == 1` if that marks an obstacle, since integers are percentages"
        raise InputError(f"cells: the greatest value is 1; {remedy}", "cells")
    return array.astype(np.int8)


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=3)
