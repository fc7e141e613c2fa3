"""The front door: built once for a vehicle, then asked for paths."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from . import _native, _values
from ._control_set import ControlSet
from ._path import Path
from ._scene import Scene
from ._vehicle import Vehicle

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Options(TypedDict, total=False):
    """Settings for one plan, given as keywords."""

    #: Seconds after which to give up looking for a first path. Default 10.
    time_limit: float
    #: Seconds for which to go on lowering the cost once there is a path. Default 0.
    improve: float
    #: The cost of a metre in reverse, in forward metres. Default 1.5.
    reverse_penalty: float
    #: The cost of a stop, in forward metres. Default 0.4 turning radii.
    stop_penalty: float
    #: Never reverse.
    forward_only: bool
    #: Also accept the goal's footprint with the nose at its other end.
    either_way: bool
    #: Which planner runs.
    algorithm: Literal["prac", "paper", "hybrid-astar", "smoothed-hybrid-astar"]
    #: The paper's λ, from 0 (greedy) to 1 (the cheapest lattice path).
    lambda_: float
    #: How the search's path is smoothed.
    smoothing: Literal["dag", "greedy", "none"]


@dataclass(frozen=True)
class Outcome:
    """The result of planning. The fields are those of the command line's `--json`."""

    status: Literal["found", "no-path", "time-limit"]
    #: The cheapest path found, if any.
    path: Path | None
    cost: float | None
    #: The part of the path's length, before smoothing, that is control-set primitives.
    lattice_share: float
    #: With `no-path`, the end that obstacles cut off from the other, if that is the cause.
    enclosed: Literal["start", "goal"] | None
    #: With `no-path`, whether none exists at any resolution.
    proved: bool
    #: With no path, whether even the hardest stop touches something, still or moving.
    cannot_stop: bool
    #: Whether a limit ended the work on the path early, so that it may be dearer than usual.
    cut_short: bool
    #: Which goal the path reaches: 0 for `goal`, and 1 for the first of `other_goals`.
    goal_index: int | None
    #: Sentences for the user, such as that a track later crosses the parked vehicle.
    warnings: list[str]
    #: All work that depends on the scene.
    planning_ms: float
    #: The work that depends only on the control set, the vehicle and the penalties.
    setup_ms: float
    #: Why there is no path, if there is none: `exhausted`, `traffic` and so on.
    cause: str | None = field(default=None, kw_only=True)

    def _repr_svg_(self) -> str | None:
        return None if self.path is None else self.path._repr_svg_()


class Planner:
    """A control set made ready for one vehicle. Keep it, and share it between threads.

    `control_set` is a set or a shipped one's name. By default it is the one that suits each scene.
    """

    def __init__(self, vehicle: Vehicle, control_set: ControlSet | str | None = None) -> None:
        if not isinstance(vehicle, Vehicle):
            raise TypeError(f"a Planner takes a Vehicle, such as scene.vehicle, not {vehicle!r}")
        self._vehicle = vehicle
        self._control_set = control_set
        chosen = "parking" if control_set is None else control_set
        self._by_set = {chosen: self._prepare(chosen)}

    def plan(
        self,
        scene: Scene,
        *,
        cancel: Callable[[], object] | None = None,
        **options: Unpack[Options],
    ) -> Outcome:
        """Plans a path. Other threads run meanwhile, and Ctrl-C raises `KeyboardInterrupt`.

        `cancel`, such as an `Event`'s `is_set`, is called every 50 ms. Once it is true, the best
        result so far is returned: with no path yet, its status is `time-limit`.
        """
        fields = self._suiting(scene).plan(scene._native, _values.to_json(options), cancel)
        return Outcome(**with_path(fields, scene))

    def _suiting(self, scene: Scene) -> _native.Planner:
        if not isinstance(scene, Scene):
            raise TypeError(f"planning takes a Scene, such as Scene.load(file), not {scene!r}")
        chosen = self._control_set or scene._native.control_set_name()
        if chosen not in self._by_set:
            self._by_set[chosen] = self._prepare(chosen)
        return self._by_set[chosen]

    def _prepare(self, chosen: ControlSet | str) -> _native.Planner:
        control_set = ControlSet.shipped(chosen) if isinstance(chosen, str) else chosen
        return _native.Planner(control_set._native, self._vehicle._native)

    def __reduce__(self) -> tuple[Any, ...]:
        return Planner, (self._vehicle, self._control_set)


def with_path(fields: dict[str, Any], scene: Scene) -> dict[str, Any]:
    """An outcome's fields, with its native path wrapped."""
    return fields | {"path": fields["path"] and Path(fields["path"], scene)}
