"""The robot and the planners' settings, under Nav2's names."""

from dataclasses import dataclass
from typing import Any, TypeVar

from rclpy.node import Node

from .. import InputError, Options, Vehicle

Value = TypeVar("Value", bool, float, str)
Parameters = dict[str, Any]
BODY = ("footprint", "robot_radius", "wheel_base")


def given_to(node: Node) -> Parameters:
    """Each parameter by its dotted name."""
    return {name: it.value for name, it in node.get_parameters_by_prefix("").items()}


def of_global_costmap(namespace: str) -> Parameters:
    """Nav2's planner server has its costmap as a second node, which takes these parameters."""
    where = f"{namespace.rstrip('/')}/global_costmap"
    node = Node(
        "global_costmap",
        # A launch file's own name for the process's node would apply to this one too.
        cli_args=["--ros-args", "-r", "__node:=global_costmap", "-r", f"__ns:={where}"],
        automatically_declare_parameters_from_overrides=True,
        start_parameter_services=False,
        enable_rosout=False,
    )
    try:
        return given_to(node)
    finally:
        node.destroy_node()


def get(parameters: Parameters, name: str, default: Value) -> Value:
    value = parameters.get(name, default)
    if type(value) is int:
        value = float(value)
    if not isinstance(value, type(default)):
        raise InputError(f"{name}: {value!r} is of the wrong type; give one like {default!r}", name)
    return value


def robot(own: Parameters, costmap: Parameters) -> Vehicle:
    if file := get(own, "vehicle", ""):
        return Vehicle.load(file)
    nodes = {"planner_server": own}
    if not any(key in own for key in BODY):
        nodes["global_costmap"] = costmap
    return Vehicle.from_ros_parameters({name: _nested(flat) for name, flat in nodes.items()})


def _nested(flat: Parameters) -> Parameters:
    sections: dict[str, Parameters] = {}
    for name, value in flat.items():
        section, _, key = name.rpartition(".")
        if isinstance(value, str | int | float):
            sections.setdefault(section, {})[key] = value
    return sections


@dataclass(frozen=True)
class Plugin:
    """What one of `planner_plugins` asks for."""

    options: Options
    allow_unknown: bool
    #: Metres by which a goal may be missed when it cannot be reached.
    tolerance: float


def plugins(own: Parameters) -> dict[str, Plugin]:
    names = own.get("planner_plugins") or ["GridBased"]
    return {name: _plugin(own, name) for name in ([names] if isinstance(names, str) else names)}


def _plugin(own: Parameters, name: str) -> Plugin:
    def setting(key: str, default: Value) -> Value:
        return get(own, f"{name}.{key}", get(own, key, default))

    is_dubins = setting("motion_model_for_search", "").upper() == "DUBIN"
    options = Options(
        time_limit=setting("max_planning_time", 5.0),
        improve=setting("improve", 0.0),
        reverse_penalty=setting("reverse_penalty", 1.5),
        forward_only=is_dubins or not setting("allow_reverse_expansion", True),
    )
    return Plugin(options, setting("allow_unknown", True), setting("tolerance", 0.0))
