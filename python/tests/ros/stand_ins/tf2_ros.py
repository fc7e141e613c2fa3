"""As much of tf2_ros as the node uses, with two fixed transforms."""

import math

from geometry_msgs.msg import TransformStamped

IN_MAP = {"chassis": (1.5, 1.0, 0.0), "dock": (7.0, 1.0, math.pi / 2)}


class TransformException(Exception):  # noqa: N818
    pass


class Buffer:
    def lookup_transform(self, target_frame, source_frame, time, timeout):
        if target_frame != "map" or source_frame not in IN_MAP:
            raise TransformException(f"{source_frame} does not exist")
        stamped = TransformStamped()
        shift, turn = stamped.transform.translation, stamped.transform.rotation
        shift.x, shift.y, yaw = IN_MAP[source_frame]
        turn.z, turn.w = math.sin(yaw / 2), math.cos(yaw / 2)
        return stamped


class TransformListener:
    def __init__(self, buffer, node):
        pass
