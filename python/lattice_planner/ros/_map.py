"""Scenes on one `nav_msgs/OccupancyGrid`."""

import numpy as np
from nav_msgs.msg import OccupancyGrid

from .. import Scene, Vehicle
from ._poses import Pose, flatten
from ._refusal import RefusalError


class Map:
    """Its cells become obstacles once, when the first goal needs them."""

    def __init__(self, message: OccupancyGrid, vehicle: Vehicle, use_costs: bool) -> None:
        self.frame: str = message.header.frame_id.lstrip("/") or "map"
        # The message has single precision, in which 0.05 is 0.05000000075.
        self.resolution = float(f"{message.info.resolution:.7g}")
        self._message = message
        self._vehicle = vehicle
        self._use_costs = use_costs
        self._scenes: dict[bool, Scene] = {}

    def scene(self, start: Pose, goals: list[Pose], allow_unknown: bool) -> Scene:
        """Raises the error of the first end that lies outside, as Nav2 does."""
        if allow_unknown not in self._scenes:
            self._scenes[allow_unknown] = self._convert(start, goals[-1], allow_unknown)
        scene = self._scenes[allow_unknown]
        x_min, y_min, x_max, y_max = scene.bounds
        for end, (x, y, _) in [("start", start), *(("goal", goal) for goal in goals)]:
            if not (x_min <= x <= x_max and y_min <= y <= y_max):
                fault = f"{end}: ({x:g}, {y:g}) is outside the map, which spans {scene.bounds}"
                raise RefusalError(f"{end.upper()}_OUTSIDE_MAP", fault)
        # A robot that has drifted into its padding must still be able to leave.
        leaving = dict(zip(("x", "y", "heading"), start, strict=True), allow_inside_margin=True)
        return scene.replace(start=leaving, goal=goals[-1], via=goals[:-1])

    def _convert(self, start: Pose, goal: Pose, allow_unknown: bool) -> Scene:
        info = self._message.info
        cells = np.asarray(self._message.data, np.int8)
        if cells.size != info.width * info.height:
            fault = f"the map has {cells.size} cells, and says {info.width} by {info.height}"
            raise RefusalError("UNKNOWN", fault)
        cells = np.where(cells < 0, np.int8(-1), np.minimum(cells, 100))
        # Alone, the faintest cost would be refused as a mistake for a wall.
        cells[(cells > 0) & (cells < (2 if self._use_costs else 100))] = 0
        return Scene.from_occupancy(
            cells.reshape(info.height, info.width),
            self.resolution,
            flatten(info.origin.position, info.origin.orientation),
            vehicle=self._vehicle,
            start=start,
            goal=goal,
            allow_unknown=allow_unknown,
        )
