"""Planning again and again for a vehicle that is driving."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from . import _native, _values
from ._path import Path
from ._planner import Options, Outcome, Planner, with_path
from ._scene import Scene, wrap_scene

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Replanned(Outcome):
    """An outcome, and what became of the path that was being driven."""

    #: Its remainder goes on; it is changed near a block; it is replaced; or no path is safe.
    change: Literal["kept", "repaired", "new", "stop"]
    #: With `stop`, the hardest stop along the old path. It is clear unless `cannot_stop`.
    stop: Path | None


class Replanner:
    """Keeps the path unless it is blocked or clearly beaten. Use it from one thread at a time.

    `tracking_tolerance` is how far off the path, in metres and radians, the vehicle still counts as
    following it.
    """

    def __init__(
        self,
        planner: Planner,
        scene: Scene,
        *,
        tracking_tolerance: tuple[float, float] | None = None,
        **options: Unpack[Options],
    ) -> None:
        suiting = planner._suiting(scene)
        self._native = _native.Replanner(suiting, scene._native, _values.to_json(options))
        if tracking_tolerance is not None:
            self._native.set_tracking_tolerance(*tracking_tolerance)
        #: What paths are drawn in. It is copied only when it changes.
        self._drawn = scene

    @property
    def scene(self) -> Scene:
        """With the latest start, and without the via points that are passed. It may be set."""
        return wrap_scene(self._native.scene())

    @scene.setter
    def scene(self, scene: Scene) -> None:
        self._native.set_scene(scene._native)
        self._drawn = scene

    def set_path(self, path: Path) -> None:
        """Takes a path from elsewhere as the one that is being driven."""
        self._native.set_path(path._native)

    def replan(
        self, start: _values.End, obstacles: Iterable[_values.Obstacle] | None = None
    ) -> Replanned:
        """A path from the vehicle's present state, among new obstacles if they are given.

        Other threads run meanwhile. Ctrl-C is heard when it returns, within the time limit.
        """
        if obstacles is not None:
            self._native.set_obstacles(_values.obstacle_list(obstacles))
            self._drawn = self.scene
        fields, change, stop = self._native.replan(
            _values.to_json(_values.end_keys("start", start))
        )
        braking = None if stop is None else Path(stop, self._drawn)
        return Replanned(**with_path(fields, self._drawn), change=change, stop=braking)
