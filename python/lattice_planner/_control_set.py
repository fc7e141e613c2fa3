"""The motion primitives that a planner searches with."""

from __future__ import annotations

import math
import time
from typing import Any, Literal

from . import _files, _native
from ._errors import InputError
from ._vehicle import Vehicle


class ControlSet:
    """Motions that t-span a lattice. Get one from `shipped`, `load` or `generate`."""

    def __init__(self, native: _native.ControlSet) -> None:
        self._native = native

    @staticmethod
    def shipped(name: str) -> ControlSet:
        """A set that comes with the package, such as `parking` or `zero-curvature`."""
        return ControlSet(_native.ControlSet.shipped(name))

    @staticmethod
    def load(file: _files.File) -> ControlSet:
        """Reads a set's `.bin` file."""
        with _files.naming(file):
            return _from_bytes(_files.read(file))

    @staticmethod
    def generate(
        spec: _files.File,
        *,
        solver: Literal["cuts", "milp", "greedy"] = "cuts",
        time_limit: float = math.inf,
    ) -> ControlSet:
        """The smallest set for a spec: a TOML file's name, or its text.

        After `time_limit` seconds it gives the best valid set so far, or raises `TimeoutError` if
        there is none yet.
        """
        if not time_limit >= 0:
            raise InputError(
                f"time_limit: {time_limit} is out of range; give seconds", "time_limit"
            )
        deadline = time.monotonic() + time_limit
        toml = spec.encode() if isinstance(spec, str) and "\n" in spec else _files.read(spec)
        native = _native.ControlSet.generate(toml, solver, lambda: time.monotonic() >= deadline)
        if native is None:
            raise TimeoutError("there is no set yet; allow more time, or use a smaller lattice")
        return ControlSet(native)

    @property
    def t(self) -> float:
        """The factor by which a path of primitives may cost more than the cheapest."""
        return self._native.t()

    @property
    def size(self) -> int:
        """The most motions that any start has, or with the objective `total`, their sum."""
        return self._native.size()

    @property
    def lower_bound(self) -> int:
        """No t-spanning set has a smaller `size`."""
        return self._native.lower_bound()

    def verify(self) -> list[str]:
        """Each claim of the set that does not hold. Empty for a sound one."""
        return self._native.faults()

    def export(
        self, format: Literal["nav2", "sbpl"], resolution: float, vehicle: Vehicle | None = None
    ) -> str:
        """The text of another planner's file, for a map with cells of `resolution` metres."""
        return self._native.export(format, resolution, None if vehicle is None else vehicle._native)

    def save(self, file: _files.File) -> None:
        """Writes the set as `.bin`, or draws it as `.svg`."""
        _files.save(file, {".bin": self._native.to_bytes, ".svg": self._repr_svg_})

    def _repr_svg_(self) -> str:
        return self._native.svg()

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_bytes, (self._native.to_bytes(),)

    def __repr__(self) -> str:
        return f"<ControlSet of size {self.size}, t = {self.t}>"


def _from_bytes(file: bytes) -> ControlSet:
    return ControlSet(_native.ControlSet(file))
