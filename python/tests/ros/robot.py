"""The node in a process of its own, and a ROS 2 client of it."""

import math
import os
import shlex
import signal
import subprocess
import sys
import time
from array import array

import numpy as np
import rclpy
from geometry_msgs.msg import PoseStamped
from nav2_msgs.action import ComputePathThroughPoses, ComputePathToPose
from nav_msgs.msg import OccupancyGrid, Path
from rclpy.action import ActionClient
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile

#: Seconds to wait for what should come at once.
PATIENCE = 90


def stamped(x, y, heading=0.0, frame="map"):
    message = PoseStamped()
    message.header.frame_id = frame
    position, turn = message.pose.position, message.pose.orientation
    position.x, position.y = float(x), float(y)
    turn.z, turn.w = math.sin(heading / 2), math.cos(heading / 2)
    return message


def poses(path):
    rows = [(it.pose.position, it.pose.orientation) for it in path.poses]
    return np.array([(at.x, at.y, 2 * math.atan2(turn.z, turn.w)) for at, turn in rows])


class Robot:
    def __init__(self, command, folder, namespace="", modules=""):
        words = shlex.split(command)
        environment = os.environ | {"PYTHONPATH": f"{os.environ['PYTHONPATH']}:{modules}"}
        self.process = subprocess.Popen([sys.executable, *words[1:]], cwd=folder, env=environment)
        self.node = rclpy.create_node("client", namespace=namespace)
        self.executor = SingleThreadedExecutor()
        self.executor.add_node(self.node)
        self.to_pose = ActionClient(self.node, ComputePathToPose, "compute_path_to_pose")
        self.through = ActionClient(
            self.node, ComputePathThroughPoses, "compute_path_through_poses"
        )
        self.plans = []
        self.node.create_subscription(Path, "plan", self.plans.append, 10)
        self.publishers = {}

    def __enter__(self):
        try:
            self.wait_until(self.to_pose.server_is_ready)
            self.wait_until(self.through.server_is_ready)
        except BaseException:
            self.process.kill()
            raise
        return self

    def __exit__(self, *_):
        self.process.send_signal(signal.SIGINT)
        try:
            assert self.process.wait(PATIENCE) == 0
        finally:
            self.process.kill()

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline
            assert self.process.poll() is None
            self.executor.spin_once(timeout_sec=0.02)

    def wait_for(self, future):
        self.wait_until(future.done)
        return future.result()

    def publish(self, topic, cells, resolution, durability=DurabilityPolicy.TRANSIENT_LOCAL):
        if topic not in self.publishers:
            quality = QoSProfile(depth=1, durability=durability)
            self.publishers[topic] = self.node.create_publisher(OccupancyGrid, topic, quality)
        grid = OccupancyGrid(data=array("b", cells.astype(np.int8).tobytes()))
        grid.header.frame_id, grid.info.resolution = "map", resolution
        grid.info.height, grid.info.width = cells.shape
        self.publishers[topic].publish(grid)

    def send(self, goal, start=(1, 1), **more):
        more |= {} if start is None else {"start": stamped(*start), "use_start": True}
        if isinstance(goal, list):
            request = ComputePathThroughPoses.Goal(goals=[stamped(*it) for it in goal], **more)
            return self.wait_for(self.through.send_goal_async(request))
        request = ComputePathToPose.Goal(goal=stamped(*goal), **more)
        return self.wait_for(self.to_pose.send_goal_async(request))

    def ask(self, *arguments, **more):
        """The result's status and message. A list of goals is passed through."""
        answer = self.wait_for(self.send(*arguments, **more).get_result_async())
        return answer.status, answer.result
