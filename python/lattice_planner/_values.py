"""Python's and NumPy's values as the native module takes them."""

import json
import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError

#: `(x, y, heading)`; or a mapping with the keys of a scene's `start` or `goal`; or a path's row.
End = ArrayLike | Mapping[str, Any]
#: A polygon's corners; or a mapping with a `polygon` or a `polyline`, and perhaps a `track`.
Obstacle = ArrayLike | Mapping[str, ArrayLike]
ObstacleParts = tuple[bool, list[list[float]], list[list[float]] | None]


def to_json(keys: Mapping[str, object]) -> str:
    def plain(value: object) -> object:
        if isinstance(value, np.ndarray | np.generic):
            return value.tolist()
        if isinstance(value, Mapping):
            return dict(value)
        raise InputError(f"a {type(value).__name__} is no number, array or mapping; give one")

    return json.dumps(keys, default=plain)


def numbers(field: str, value: Any, shape: tuple[int, ...], wanted: str) -> list[Any]:
    """The value as nested lists. A length of -1 in `shape` stands for any."""
    try:
        array = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{field}: {error}; give {wanted}", field) from None
    if array.ndim != len(shape) or array.shape[-1] != shape[-1]:
        raise InputError(f"{field}: its shape is {array.shape}; give {wanted}", field)
    return list(array.tolist())


def end_keys(field: str, end: End) -> dict[str, Any]:
    if isinstance(end, Mapping):
        return dict(end)
    if isinstance(end, np.void) and end.dtype.names:
        return dict(zip(end.dtype.names, end.tolist(), strict=True))
    if hasattr(end, "_asdict"):
        return dict(end._asdict())
    if field.startswith("via") and np.shape(end) == (2,):
        return dict(zip(("x", "y"), numbers(field, end, (2,), "(x, y)"), strict=True))
    pose = numbers(field, end, (3,), "(x, y, heading)")
    return dict(zip(("x", "y", "heading"), pose, strict=True))


def finite(field: str, value: Any) -> float:
    try:
        if math.isfinite(value):
            return float(value)
    except TypeError:
        pass
    raise InputError(f"{field}: {value!r} is not a finite number; give one", field)


def pose(field: str, end: End) -> list[float]:
    keys = end_keys(field, end)
    return [finite(f"{field}.{key}", keys.get(key)) for key in ("x", "y", "heading")]


def obstacle_list(obstacles: Iterable[Obstacle]) -> list[ObstacleParts]:
    return [_obstacle_parts(index, obstacle) for index, obstacle in enumerate(obstacles)]


def _obstacle_parts(index: int, obstacle: Obstacle) -> ObstacleParts:
    field = f"obstacles[{index}]"
    keys = obstacle if isinstance(obstacle, Mapping) else {"polygon": obstacle}
    if set(keys) not in ({"polygon"}, {"polyline"}, {"polygon", "track"}):
        remedy = "give a polyline, or a polygon and perhaps its track"
        raise InputError(f"{field}: it has the keys {list(keys)}; {remedy}", field)
    kind = "polygon" if "polygon" in keys else "polyline"
    corners = numbers(f"{field}.{kind}", keys[kind], (-1, 2), "rows of [x, y]")
    track = None
    if "track" in keys:
        track = numbers(f"{field}.track", keys["track"], (-1, 4), "rows of [t, x, y, heading]")
    return kind == "polygon", corners, track
