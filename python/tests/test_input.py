import pickle
import re

import numpy as np
import pytest
import shapely

from lattice_planner import (
    BlockedError,
    ControlSet,
    InputWarning,
    OutOfBoundsError,
    Planner,
    Scene,
    Vehicle,
)

SQUARE = np.array([[0, 5], [2, 5], [2, 7], [0, 7]])


def test_arrays_of_any_type_and_layout_are_polygons(yard):
    wanted = yard.replace(obstacles=[SQUARE.tolist()])
    forms = [
        SQUARE.astype(np.float32),
        SQUARE.astype(">f8"),
        np.asfortranarray(SQUARE),
        np.repeat(SQUARE, 2, axis=0)[::2],
        {"polygon": SQUARE},
    ]
    assert all(yard.replace(obstacles=[form]) == wanted for form in forms)
    assert yard.replace(obstacles=SQUARE[np.newaxis]) == wanted != yard


def test_every_key_of_a_scene_survives_replacing_saving_and_pickling(yard, tmp_path):
    scene = yard.replace(
        obstacles=[{"polygon": SQUARE, "track": np.array([[0, 0, 0, 0], [5, 1, 1, 0]])}],
        zones=[{"polygon": SQUARE, "cost": np.float32(2)}],
        via=[(5, 5), np.array([6, 6, 0])],
        other_goals=[{"x": 1, "y": 2, "heading": 0, "tolerance": {"position": 0.5}}],
    )
    keys = scene.replace(start=(1, 1, 0)).to_dict()
    assert keys == scene.to_dict() | {"start": {"x": 1, "y": 1, "heading": 0}}
    assert keys["via"] == [{"x": 5, "y": 5}, {"x": 6, "y": 6, "heading": 0}]
    assert (keys["zones"][0]["cost"], len(keys["obstacles"][0]["track"])) == (2, 2)
    scene.save(tmp_path / "scene.json")
    assert Scene.load(tmp_path / "scene.json") == scene == pickle.loads(pickle.dumps(scene))
    assert "zones" not in scene.replace(zones=None).to_dict()


def test_a_vehicle_is_a_value(car):
    assert (car.max_curvature, car.margin, car.max_speed) == (0.2, 0, None)
    assert car.replace(min_turning_radius=4).max_curvature == 0.25
    assert car.replace(footprint=np.array([[-1, -2], [4, 0], [-1, 2]])).width == 4
    assert {car, pickle.loads(pickle.dumps(car)), eval(repr(car))} == {car}
    with pytest.raises(AttributeError, match="replace"):
        car.width = 2


def test_each_type_of_occupancy_gives_the_same_scene(car):
    def scene(cells, **more):
        ends = {"start": (0, 0, 0), "goal": (0, 0, 0)}
        return Scene.from_occupancy(cells, 10, (-5, -5), vehicle=car, **ends, **more)

    def blocked(scene):
        return shapely.union_all([shapely.Polygon(it["polygon"]) for it in scene.obstacles]).bounds

    percent = np.array([[0, 40, 0], [0, 100, -1]])
    assert (scene(percent).bounds, blocked(scene(percent))) == ((-5, -5, 25, 15), (5, 5, 25, 15))
    assert blocked(scene(percent, allow_unknown=True)) == (5, 5, 15, 15)
    assert scene(percent).to_dict()["zones"][0]["cost"] == 1.8
    assert scene(np.array([[0, 0], [0.4, 1], [0, np.nan]]).T) == scene(percent)
    assert blocked(scene(percent == 100)) == (5, 5, 15, 15)
    faults = {"cells == 1": [[0, 1]], "0 to 255": [[0, 255]], "shape": [0], "floats": [[0.0, 100]]}
    for cause, cells in faults.items():
        with pytest.raises(ValueError, match=cause):
            scene(cells)
    with pytest.warns(InputWarning, match="allow_unknown=True"):
        scene([[-1, 0]])


def test_a_map_a_mask_and_nav2_s_parameters_are_loaded(project):
    files = project / "tests" / "cases" / "files"
    robot = Vehicle.load(files / "nav2_params.yaml")
    scene = Scene.load(
        files / "room.yaml",
        vehicle=robot,
        start=(1, 1, 0),
        goal={"x": 7, "y": 1, "heading": 0, "curvature": 0},
        keepout=files / "keepout.yaml",
    )
    assert (robot.margin, scene.goal["curvature"]) == (0.02, 0)
    assert Planner(robot).plan(scene).path.length > 6.8
    with pytest.raises(ValueError, match=r"room\.yaml: start, goal, vehicle: missing"):
        Scene.load(files / "room.yaml")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"start": (0, 0)}, "start: its shape is (2,); give (x, y, heading)"),
        ({"goal": (np.nan, 0, 0)}, "goal.x: NaN"),
        ({"bounds": (0, 0, 1)}, "bounds"),
        ({"obstacles": SQUARE}, "obstacles[0].polygon: its shape is (2,)"),
        ({"obstacles": [SQUARE.T]}, "give rows of [x, y]"),
        ({"obstacles": [[[0, 0], [1]]]}, "obstacles[0].polygon"),
        ({"obstacles": [SQUARE, SQUARE + np.inf]}, "obstacles[1].polygon[0]"),
        ({"obstacles": [{"circle": 1}]}, "give a polyline, or a polygon"),
        ({"zone": []}, "did you mean `zones`?"),
        ({"route": object()}, "no number, array or mapping"),
    ],
)
def test_a_bad_scene_is_refused_by_field(yard, changes, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        yard.replace(**changes)


def test_other_bad_input_is_a_value_error(car, planner, yard, project, tmp_path):
    path = planner.plan(yard).path
    calls = {
        "vehicle.width": lambda: car.replace(width=-1),
        "did you mean `time_limit`": lambda: planner.plan(yard, time_limt=1),
        "time_limit: -1": lambda: planner.plan(yard, time_limit=-1),
        "lambda: 2": lambda: planner.plan(yard, lambda_=2),
        "algorithm": lambda: planner.plan(yard, algorithm="rrt"),
        "built for": lambda: planner.plan(yard.replace(vehicle=car.replace(width=1))),
        "the shipped ones are": lambda: Planner(car, "racing"),
        "solver": lambda: ControlSet.generate(project / "primitives" / "road.toml", solver="magic"),
        "step: 0": lambda: path.sample(0),
        "t: nan": lambda: path.at_time(np.nan),
        "its ending": lambda: path.save(tmp_path / "path.png"),
    }
    for cause, call in calls.items():
        with pytest.raises(ValueError, match=cause):
            call()
    assert not list(tmp_path.iterdir())


def test_a_bad_end_has_its_own_error(planner, yard):
    with pytest.raises(BlockedError) as blocked:
        planner.plan(yard.replace(goal=(11, 0, 0)))
    with pytest.raises(OutOfBoundsError) as outside:
        planner.plan(yard.replace(start=(-10, 0, 0)))
    assert (pickle.loads(pickle.dumps(blocked.value)).field, outside.value.field) == (
        "goal",
        "start",
    )


def test_degrees_draw_a_warning(car):
    with pytest.warns(InputWarning, match="looks like degrees"):
        Scene(car, (-9, -9, 9, 9), (0, 0, 0), (0, 0, 90))
