import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
import rclpy
from action_msgs.msg import GoalStatus
from nav2_msgs.srv import ClearEntireCostmap
from rclpy.qos import DurabilityPolicy

from robot import Robot, poses

CELL = 0.05
STAND_INS = Path(__file__).parent / "stand_ins"
PARAMETERS = """
/**/global_costmap:
  ros__parameters:
    robot_base_frame: chassis
    footprint: "[ [0.3, 0.16], [0.3, -0.16], [-0.1, -0.16], [-0.1, 0.16] ]"
    footprint_padding: 0.02
/**/planner_server:
  ros__parameters:
    costmap_update_timeout: 600
    planner_plugins: [GridBased, Thorough, Forward, Near, Hasty, Wary]
    GridBased: {plugin: "nav2_smac_planner::SmacPlannerHybrid", minimum_turning_radius: 0.4}
    max_planning_time: 60
    Thorough: {improve: 600}
    Forward: {motion_model_for_search: DUBIN}
    Near: {tolerance: 0.5}
    Hasty: {max_planning_time: 0}
    Wary: {allow_unknown: false}
"""


def rooms():
    """10 by 5 m: a wall to drive round, a sealed store, and a patch that is unknown."""
    cells = np.full((100, 200), 100)
    cells[1:-1, 1:-1] = 0
    cells[:60, 80:82] = 100
    cells[60:, 160] = cells[60, 160:] = 100
    cells[70:90, 10:40] = -1
    return cells


def assert_drivable(path, cells):
    rows = poses(path)
    steps = np.hypot(*np.diff(rows[:, :2], axis=0).T)
    assert 0 < steps.min() <= steps.max() < CELL + 1e-9
    assert (np.abs(np.diff(np.unwrap(rows[:, 2]))) < steps / 0.4 * 1.01).all()
    body = (np.linspace(-0.1, 0.3, 21)[:, None] + 1j * np.linspace(-0.16, 0.16, 17)).ravel()
    points = (rows[:, :1] + 1j * rows[:, 1:2] + np.exp(1j * rows[:, 2:]) * body) / CELL
    assert cells[points.imag.astype(int), points.real.astype(int)].max() < 100


@pytest.fixture(scope="module", autouse=True)
def ros():
    rclpy.init()
    yield
    rclpy.shutdown()


@pytest.fixture(scope="module")
def start_node(blocks, tmp_path_factory):
    """Runs the README's command, in a namespace of its own."""
    [command] = [it for it in blocks("README.md", "sh") if "lattice_planner.ros" in it]
    folder = tmp_path_factory.mktemp("robot")
    (folder / "nav2_params.yaml").write_text(PARAMETERS)

    def start(namespace, more="", modules=""):
        names = f"-r __ns:=/{namespace} -r __node:=planner_server"
        return Robot(f"{command} {names} {more}", folder, namespace, modules)

    return start


@pytest.fixture(scope="module")
def robot(start_node):
    with start_node("first", modules=STAND_INS) as robot:
        robot.publish("map", rooms(), CELL)
        yield robot


def test_a_path_is_returned_and_published(robot):
    status, result = robot.ask((7, 1, 3.0))
    assert (status, result.error_code) == (GoalStatus.STATUS_SUCCEEDED, result.NONE)
    assert np.allclose(poses(result.path)[[0, -1]], [(1, 1, 0), (7, 1, 3)], atol=1e-6)
    assert result.path.header.frame_id == "map"
    assert (result.planning_time.sec, result.planning_time.nanosec) > (0, 0)
    assert_drivable(result.path, rooms())
    robot.wait_until(lambda: result.path in robot.plans)


def test_poses_on_the_way_are_passed_in_order(robot):
    goals = [(3, 2, 1.0), (6, 4, 0.0), (7, 1, 0.0)]
    _, result = robot.ask(goals)
    misses = np.linalg.norm(poses(result.path)[:, None] - goals, axis=2)
    assert (misses.min(axis=0) < 0.1).all()
    assert (np.diff(misses.argmin(axis=0)) > 0).all()
    assert_drivable(result.path, rooms())


def test_the_robot_s_pose_and_other_frames_come_from_tf(robot):
    _, result = robot.ask((1, 0, 0.0, "dock"), start=None)
    assert np.allclose(poses(result.path)[[0, -1]], [(1.5, 1, 0), (7, 2, np.pi / 2)], atol=1e-6)


@pytest.mark.parametrize(
    ("goal", "more", "code"),
    [
        ((4, 1), {}, "GOAL_OCCUPIED"),
        ((7, 1), {"start": (4, 1)}, "START_OCCUPIED"),
        ((11, 1), {}, "GOAL_OUTSIDE_MAP"),
        ((7, 1), {"start": (-1, 1)}, "START_OUTSIDE_MAP"),
        ((9, 4), {}, "NO_VALID_PATH"),
        ((7, 1), {"planner_id": "Other"}, "INVALID_PLANNER"),
        ((7, 1), {"planner_id": "Hasty"}, "TIMEOUT"),
        ((1, 4), {"planner_id": "Wary"}, "GOAL_OCCUPIED"),
        ((7, 1, 0.0, "moon"), {}, "TF_ERROR"),
        ((7, 1, np.nan), {}, "UNKNOWN"),
        ([], {}, "NO_VIAPOINTS_GIVEN"),
        ([(4, 1), (7, 1)], {}, "GOAL_OCCUPIED"),
        ([(11, 1), (7, 1)], {}, "GOAL_OUTSIDE_MAP"),
    ],
)
def test_a_failure_has_nav2_s_code(robot, goal, more, code):
    status, result = robot.ask(goal, **more)
    assert (status, result.error_code) == (GoalStatus.STATUS_ABORTED, getattr(result, code))
    assert result.error_msg
    assert not result.path.poses


def test_each_planner_has_its_own_settings(robot):
    back = poses(robot.ask((1, 1.5), start=(2, 1.5))[1].path)
    forward = poses(robot.ask((1, 1.5), start=(2, 1.5), planner_id="Forward")[1].path)
    assert back[1, 0] < 2 < forward[1, 0]
    assert robot.ask((1, 4))[0] == GoalStatus.STATUS_SUCCEEDED


def test_a_blocked_goal_is_approached_within_the_tolerance(robot):
    _, result = robot.ask((3.9, 1), planner_id="Near")
    assert np.hypot(*(poses(result.path)[-1, :2] - (3.9, 1))) < 0.501
    assert_drivable(result.path, rooms())


def test_a_robot_inside_its_padding_can_leave(robot):
    assert robot.ask((1, 2), start=(3.69, 1))[0] == GoalStatus.STATUS_SUCCEEDED


def test_a_goal_is_cancelled_while_another_is_answered(robot):
    handle = robot.send((7, 1), planner_id="Thorough")
    assert robot.ask((3, 1))[0] == GoalStatus.STATUS_SUCCEEDED
    assert robot.wait_for(handle.cancel_goal_async()).goals_canceling
    assert robot.wait_for(handle.get_result_async()).status == GoalStatus.STATUS_CANCELED


def test_a_costmap_replaces_the_map_and_its_inflation_is_no_wall(start_node):
    with start_node("second", "-p costmap_update_timeout:=0.1") as robot:
        result = robot.ask((7, 1))[1]
        assert result.error_code == result.TIMEOUT

        def is_straight():
            robot.publish("global_costmap/costmap", costmap, CELL, DurabilityPolicy.VOLATILE)
            time.sleep(0.1)
            return 0 < len(robot.ask((7, 1))[1].path.poses) < 125

        robot.publish("map", rooms(), CELL)
        robot.wait_until(lambda: robot.ask((7, 1))[1].path.poses)
        costmap = rooms()
        costmap[1:60, 80:82] = 99
        robot.wait_until(is_straight)
        result = robot.ask((7, 1), start=None)[1]
        assert (result.error_code, "tf2_ros" in result.error_msg) == (result.TF_ERROR, True)


def test_nav2_s_depot_is_crossed_on_the_map_alone(start_node, project):
    file = project.parent / "shared" / "samples" / "maps" / "depot.pgm"
    if not file.exists():
        pytest.skip(f"there is no {file}")
    width, height = map(int, file.read_bytes().split(maxsplit=3)[1:3])
    greys = np.frombuffer(file.read_bytes()[-width * height :], np.uint8).reshape(height, width)
    depot = np.where(greys[::-1] < 90, 100, 0)
    with start_node("third", "-p \"costmap_topic:=''\"") as robot:
        robot.publish("map", depot, CELL)
        assert_drivable(robot.ask((28.5, 2, 3.14), start=(2, 13))[1].path, depot)
        name = "global_costmap/clear_entirely_global_costmap"
        clear = robot.node.create_client(ClearEntireCostmap, name)
        robot.wait_until(clear.service_is_ready)
        assert robot.wait_for(clear.call_async(ClearEntireCostmap.Request())) is not None


def test_a_missing_parameter_is_named():
    command = [sys.executable, "-m", "lattice_planner.ros", "--ros-args", "-p", "robot_radius:=0.2"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=90, check=False)
    assert (done.returncode, "minimum_turning_radius: missing" in done.stderr) == (2, True)
