"""The node: maps in, Nav2's two planning actions served, paths out."""

import importlib
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from nav2_msgs.action import ComputePathThroughPoses, ComputePathToPose
from nav_msgs.msg import OccupancyGrid
from nav_msgs.msg import Path as PathMessage
from rclpy.action import ActionServer, CancelResponse
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile

from .. import BlockedError, InputError, OutOfBoundsError, Path, Planner, Scene
from . import _parameters
from ._map import Map
from ._parameters import Plugin, get
from ._poses import Frames, path_message
from ._refusal import RefusalError

ShouldStop = Callable[[], bool]


class PlannerServer:
    def __init__(self) -> None:
        self.node = Node("planner_server", automatically_declare_parameters_from_overrides=True)
        own = _parameters.given_to(self.node)
        costmap = _parameters.of_global_costmap(self.node.get_namespace())
        either = costmap | own
        self._vehicle = _parameters.robot(own, costmap)
        self._plugins = _parameters.plugins(own)
        self._planner = Planner(self._vehicle)
        self._base_frame = get(either, "robot_base_frame", "base_link")
        self._frames = Frames(self.node, get(either, "transform_tolerance", 0.3))
        self._map_timeout = get(own, "costmap_update_timeout", 1.0)
        self._maps: dict[str, Map] = {}
        self._has_map = threading.Event()

        self._listen("map", get(own, "map_topic", "map"), use_costs=True)
        topic = get(own, "costmap_topic", "global_costmap/costmap")
        self._listen("costmap", topic, use_costs=get(own, "use_costmap_costs", False))
        self._plans = self.node.create_publisher(PathMessage, "plan", 1)
        self._actions = [
            self._serve(ComputePathToPose, "compute_path_to_pose"),
            self._serve(ComputePathThroughPoses, "compute_path_through_poses"),
        ]
        if not topic:
            self._answer_clearing()
        self.node.get_logger().info(f"Planning for {self._vehicle}")

    def _listen(self, kind: str, topic: str, use_costs: bool) -> None:
        def receive(message: OccupancyGrid) -> None:
            self._maps[kind] = Map(message, self._vehicle, use_costs)
            self._has_map.set()

        # Only the first hears a map that was published earlier, and only the second a publisher
        # that keeps none.
        for durability in (DurabilityPolicy.TRANSIENT_LOCAL, DurabilityPolicy.VOLATILE):
            if topic:
                quality = QoSProfile(depth=1, durability=durability)
                self.node.create_subscription(OccupancyGrid, topic, receive, quality)

    def _serve(self, action: Any, name: str) -> ActionServer:
        return ActionServer(
            self.node,
            action,
            name,
            partial(self._execute, action),
            cancel_callback=lambda _: CancelResponse.ACCEPT,
            callback_group=ReentrantCallbackGroup(),
            result_timeout=10,
        )

    def _answer_clearing(self) -> None:
        """Nav2's behaviour trees do not load without this service of the costmap's."""
        service = importlib.import_module("nav2_msgs.srv").ClearEntireCostmap
        name = "global_costmap/clear_entirely_global_costmap"
        self.node.create_service(service, name, lambda _, response: response)

    def _execute(self, action: Any, handle: Any) -> Any:
        began, result = time.monotonic(), action.Result()

        def should_stop() -> bool:
            return bool(handle.is_cancel_requested or not self.node.context.ok())

        refusal = None
        try:
            path = self._answer(handle.request, should_stop)
        except RefusalError as error:
            refusal = error
        except InputError as error:
            refusal = RefusalError(_code(error), str(error))
        result.planning_time = Duration(seconds=time.monotonic() - began).to_msg()
        if not self.node.context.ok():
            return result
        if handle.is_cancel_requested:
            handle.canceled()
        elif refusal is None:
            result.path = path
            self._plans.publish(path)
            handle.succeed()
        else:
            self.node.get_logger().warning(f"{refusal.code}: {refusal}")
            # Humble's results have neither field.
            if hasattr(result, "error_code"):
                result.error_code = getattr(action.Result, refusal.code)
            if hasattr(result, "error_msg"):
                result.error_msg = str(refusal)
            handle.abort()
        return result

    def _answer(self, request: Any, should_stop: ShouldStop) -> PathMessage:
        plugin = self._plugins.get(request.planner_id or next(iter(self._plugins)))
        if plugin is None:
            fault = f"planner_id: '{request.planner_id}' is not one of {list(self._plugins)}"
            raise RefusalError("INVALID_PLANNER", fault)
        goals = _goals(request)
        grid = self._wait_for_map(should_stop)
        if request.use_start:
            start = self._frames.express(request.start, grid.frame)
        else:
            start = self._frames.origin(self._base_frame, grid.frame)
        poses = [self._frames.express(goal, grid.frame) for goal in goals]
        path = self._plan(grid.scene(start, poses, plugin.allow_unknown), plugin, should_stop)
        return path_message(path, grid.resolution, grid.frame, self.node.get_clock().now().to_msg())

    def _wait_for_map(self, should_stop: ShouldStop) -> Map:
        deadline = time.monotonic() + self._map_timeout
        while not self._has_map.wait(0.02):
            if should_stop() or time.monotonic() > deadline:
                raise RefusalError("TIMEOUT", "no map has come; check map_topic and costmap_topic")
        return self._maps.get("costmap") or self._maps["map"]

    def _plan(self, scene: Scene, plugin: Plugin, should_stop: ShouldStop) -> Path:
        """As in Nav2, the tolerance is for a goal that cannot be reached exactly."""
        try:
            return self._plan_once(scene, plugin, should_stop)
        except (BlockedError, RefusalError) as exact:
            if plugin.tolerance == 0 or should_stop() or getattr(exact, "code", "") == "TIMEOUT":
                raise
            near = scene.replace(goal=scene.goal | {"tolerance": {"position": plugin.tolerance}})
            try:
                return self._plan_once(near, plugin, should_stop)
            except RefusalError:
                raise exact from None

    def _plan_once(self, scene: Scene, plugin: Plugin, should_stop: ShouldStop) -> Path:
        outcome = self._planner.plan(scene, cancel=should_stop, **plugin.options)
        if outcome.path is not None:
            return outcome.path
        if outcome.status == "time-limit":
            raise RefusalError("TIMEOUT", "no path was found within max_planning_time")
        cause = f": the {outcome.enclosed} is shut in" if outcome.enclosed else ""
        raise RefusalError("NO_VALID_PATH", f"there is no path{cause}")


def _goals(request: Any) -> list[Any]:
    """In order. Kilted wraps the list in a message, and later releases add `viapoints`."""
    if hasattr(request, "goal"):
        return [*getattr(request, "viapoints", ()), request.goal]
    if goals := list(getattr(request.goals, "goals", request.goals)):
        return goals
    raise RefusalError("NO_VIAPOINTS_GIVEN", "goals: give at least one pose")


def _code(error: InputError) -> str:
    end = "START" if error.field == "start" else "GOAL"
    if isinstance(error, OutOfBoundsError):
        return f"{end}_OUTSIDE_MAP"
    is_blocked_via = error.field.startswith("via[") and error.field.endswith("]")
    return f"{end}_OCCUPIED" if isinstance(error, BlockedError) or is_blocked_via else "UNKNOWN"
