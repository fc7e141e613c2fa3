"""Poses in messages and frames, as `(x, y, heading)` in the map's."""

import math
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path as PathMessage
from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.time import Time

from .. import Path
from ._refusal import RefusalError

try:
    import tf2_ros
except ImportError:
    tf2_ros = None

Pose = tuple[float, float, float]


def flatten(position: Any, turn: Any) -> Pose:
    """The quaternion need not be of unit length."""
    sin = 2 * (turn.w * turn.z + turn.x * turn.y)
    cos = turn.w**2 + turn.x**2 - turn.y**2 - turn.z**2
    return position.x, position.y, math.atan2(sin, cos)


def path_message(path: Path, step: float, frame: str, stamp: Any) -> PathMessage:
    message = PathMessage()
    message.header.frame_id, message.header.stamp = frame, stamp
    rows = path.sample(step)
    # A stop is two rows at one pose, and controllers find a cusp by the steps on either side.
    rows = rows[np.diff(rows["s"], prepend=-1.0) > 0]
    for x, y, heading in rows[["x", "y", "heading"]].tolist():
        stamped = PoseStamped(header=message.header)
        position, turn = stamped.pose.position, stamped.pose.orientation
        position.x, position.y, turn.z, turn.w = x, y, math.sin(heading / 2), math.cos(heading / 2)
        message.poses.append(stamped)
    return message


class Frames:
    """The transforms that tf2 knows."""

    def __init__(self, node: Node, patience: float) -> None:
        self._patience = Duration(seconds=patience)
        self._buffer = tf2_ros and tf2_ros.Buffer()
        self._listener = tf2_ros and tf2_ros.TransformListener(self._buffer, node)

    def origin(self, frame: str, within: str) -> Pose:
        """Where `frame` was last seen."""
        fault = f"there is no transform from '{frame}' to '{within}'"
        if tf2_ros is None:
            remedy = f"install tf2_ros, or give both ends in '{within}' and set use_start"
            raise RefusalError("TF_ERROR", f"{fault}; {remedy}")
        try:
            found = self._buffer.lookup_transform(within, frame, Time(), self._patience).transform
        except tf2_ros.TransformException as error:
            raise RefusalError("TF_ERROR", f"{fault}: {error}") from None
        return flatten(found.translation, found.rotation)

    def express(self, stamped: PoseStamped, within: str) -> Pose:
        """A pose with no frame is taken to be in `within` already."""
        x, y, heading = flatten(stamped.pose.position, stamped.pose.orientation)
        frame = stamped.header.frame_id.lstrip("/")
        if frame in ("", within):
            return x, y, heading
        from_x, from_y, yaw = self.origin(frame, within)
        sin, cos = math.sin(yaw), math.cos(yaw)
        return from_x + cos * x - sin * y, from_y + sin * x + cos * y, yaw + heading
