"""The vehicle's body and limits."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from . import _files, _values
from ._native import Vehicle as NativeVehicle

WAYS_TO_TURN = {"max_curvature", "min_turning_radius", "max_steering_angle"}
RECTANGLE = {"front_overhang", "rear_overhang", "width"}


class Vehicle:
    """A body that steers like a car. It cannot be changed; see `replace`.

    The keywords are the keys of a scene's `vehicle`: `wheelbase`; `width`, `front_overhang` and
    `rear_overhang`, or a `footprint`; one of `max_curvature`, `min_turning_radius` and
    `max_steering_angle`; and any of the limits below. A limit that is `None` has its default.
    """

    wheelbase: float
    front_overhang: float
    rear_overhang: float
    width: float
    max_curvature: float
    margin: float
    max_accel: float
    max_jerk: float
    max_lateral_accel: float
    steering_time: float
    footprint: list[list[float]] | None = None
    preferred_clearance: float | None = None
    max_curvature_rate: float | None = None
    max_curvature_accel: float | None = None
    max_speed: float | None = None
    max_reverse_speed: float | None = None
    max_steering_rate: float | None = None
    _native: NativeVehicle

    def __init__(self, **keys: Any) -> None:
        self._adopt(NativeVehicle.from_json(_values.to_json(keys)))

    @staticmethod
    def load(file: _files.File) -> Vehicle:
        """Reads a vehicle's or a scene's JSON, Nav2's parameters or Autoware's `vehicle_info`."""
        with _files.naming(file):
            return wrap_vehicle(NativeVehicle(_files.read(file)))

    @staticmethod
    def from_ros_parameters(nodes: Mapping[str, Any]) -> Vehicle:
        """Reads Nav2's or Autoware's parameters, nested as in their files."""
        return wrap_vehicle(NativeVehicle(_values.to_json({"ros__parameters": nodes}).encode()))

    def to_dict(self) -> dict[str, Any]:
        """The keywords that make this vehicle."""
        return dict(json.loads(self._native.to_json()))

    def replace(self, **changes: Any) -> Vehicle:
        """A copy with other values for some keywords."""
        outdated = WAYS_TO_TURN if WAYS_TO_TURN & set(changes) else set()
        if changes.get("footprint") is not None:
            outdated = outdated | RECTANGLE
        kept = {key: value for key, value in self.to_dict().items() if key not in outdated}
        return Vehicle(**kept | changes)

    def _adopt(self, native: NativeVehicle) -> None:
        vars(self).update(json.loads(native.to_json()) | dict(native.limits()), _native=native)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a Vehicle cannot be changed; use vehicle.replace({name}=...)")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Vehicle) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash(self._native.to_json())

    def __getstate__(self) -> str:
        return self._native.to_json()

    def __setstate__(self, state: str) -> None:
        self._adopt(NativeVehicle.from_json(state))

    def __repr__(self) -> str:
        return f"Vehicle({', '.join(f'{key}={value}' for key, value in self.to_dict().items())})"


def wrap_vehicle(native: NativeVehicle) -> Vehicle:
    vehicle = Vehicle.__new__(Vehicle)
    vehicle._adopt(native)
    return vehicle
