import _thread
import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely
from shapely import affinity

import lattice_planner
from lattice_planner import ControlSet, Planner, Replanner, Scene

SPEC = """t = 1.3
vehicle.max_curvature = 0.2
lattice = {spacing = [2.5, 2.5], window = [4, 4], headings = 8, curvatures = 1, prune = 1.2}
"""


def assert_clear(scene, rows):
    car = scene.vehicle
    body = shapely.box(
        -car.rear_overhang, -car.width / 2, car.wheelbase + car.front_overhang, car.width / 2
    )
    bodies = [
        affinity.translate(affinity.rotate(body, heading, (0, 0), use_radians=True), x, y)
        for x, y, heading in rows[["x", "y", "heading"]]
    ]
    obstacles = [
        shapely.Polygon(it["polygon"]) if "polygon" in it else shapely.LineString(it["polyline"])
        for it in scene.obstacles
    ]
    assert shapely.STRtree(obstacles).query(bodies, "intersects").size == 0
    assert shapely.box(*scene.bounds).covers(bodies).all()


def test_the_package_under_test_is_the_installed_one(project):
    assert not lattice_planner.__file__.startswith(str(project))


@pytest.mark.parametrize("name", ["parallel", "reverse-bay", "big-lot", "road"])
def test_examples_are_planned_clear_and_to_the_goal(project, name):
    scene = Scene.load(project / "scenes" / f"{name}.json")
    outcome = Planner(scene.vehicle).plan(scene, time_limit=120)
    rows = outcome.path.sample(0.1)
    assert (outcome.status, outcome.enclosed) == ("found", None)
    assert min(outcome.planning_ms, outcome.setup_ms, outcome.cost) > 0
    assert rows[-1][["x", "y"]].tolist() == pytest.approx((scene.goal["x"], scene.goal["y"]))
    assert rows[-1][["s", "t"]].tolist() == pytest.approx(
        (outcome.path.length, outcome.path.duration)
    )
    assert_clear(scene, rows)


def test_rows_are_those_of_the_csv(planner, yard, tmp_path):
    path = planner.plan(yard).path
    path.save(tmp_path / "path.csv", 0.02)
    rows, csv = path.sample(0.02), np.genfromtxt(tmp_path / "path.csv", delimiter=",", names=True)
    assert rows.dtype.names == csv.dtype.names
    assert np.allclose(rows.tolist(), csv.tolist(), rtol=0, atol=1e-9)
    untimed = planner.plan(yard, algorithm="hybrid-astar").path.sample()
    assert untimed.dtype.names == csv.dtype.names[:6]


def test_a_state_is_found_by_time_by_distance_and_by_pose(planner, yard):
    path = planner.plan(yard).path
    row = path.sample(0.5, derivatives=True)[9]
    for state in (path.at_time(row["t"]), path.at_distance(row["s"]), path.nearest(row)):
        assert state._fields == row.dtype.names
        assert state == pytest.approx(row.tolist(), abs=1e-5)


def test_options_take_effect(planner, yard):
    behind = yard.replace(start=(5, 8, 0), goal=(0, 8, 0))
    assert set(planner.plan(behind).path.sample()["direction"]) == {-1}
    assert set(planner.plan(behind, forward_only=True).path.sample()["direction"]) == {1}
    assert planner.plan(behind, reverse_penalty=2).cost == pytest.approx(10)


def test_no_path_is_a_status(planner, yard):
    outcome = planner.plan(yard.replace(obstacles=[{"polyline": [[20, -10], [20, 20]]}]))
    assert (outcome.status, outcome.enclosed, outcome.path) == ("no-path", "goal", None)
    assert outcome.proved
    assert outcome.cause == "goal-enclosed"


def test_a_path_is_checked_against_a_changed_scene(planner, yard):
    path = planner.plan(yard).path
    assert path.check(yard) == []
    middle = path.at_distance(path.length / 2)
    post = {"polyline": [[middle.x, middle.y], [middle.x + 0.1, middle.y]]}
    [violation] = path.check(yard.replace(obstacles=[post]))
    assert (violation.rule, violation.field) == ("obstacle", "obstacles[0]")
    assert 0 < violation.s < middle.s


def test_the_nearest_goal_is_chosen(planner, yard):
    assert planner.plan(yard.replace(other_goals=[(3, 0, 0)])).goal_index == 1


def test_a_replanner_keeps_the_path_then_goes_round_and_then_stops(planner, yard):
    scene = yard.replace(bounds=(-10, -10, 70, 10), goal=(60, 0, 0), obstacles=[])
    replanner = Replanner(planner, scene, tracking_tolerance=(0.1, 0.05), time_limit=120)
    first = replanner.replan(scene.start)
    state = first.path.at_time(4)
    kept = replanner.replan(state)
    assert (first.change, kept.change, kept.stop) == ("new", "kept", None)
    assert kept.path.at_time(0)[1:] == pytest.approx(state._replace(t=0)[1:], abs=1e-6)

    repaired = replanner.replan(state, obstacles=[np.array([[35, -1], [36, -1], [36, 1], [35, 1]])])
    assert repaired.change == "repaired"
    assert_clear(replanner.scene, repaired.path.sample())

    shut = replanner.replan(state, obstacles=[{"polyline": [[35, -10], [35, 10]]}])
    assert (shut.change, shut.status, shut.path) == ("stop", "no-path", None)
    assert shut.stop.sample()["speed"][[0, -1]] == pytest.approx([state.speed, 0])
    assert "<svg" in shut.stop._repr_svg_()

    replanner.scene = scene
    replanner.set_path(first.path)
    assert replanner.replan(state).change == "kept"
    with pytest.raises(ValueError, match="start"):
        replanner.replan((np.nan, 0, 0))


def test_threads_share_a_planner(planner, yard):
    scenes = [yard.replace(goal=(25, y, 0)) for y in range(8)]
    with ThreadPoolExecutor(4) as pool:
        costs = [outcome.cost for outcome in pool.map(planner.plan, scenes)]
    assert costs == [planner.plan(scene).cost for scene in scenes]


@pytest.fixture(scope="module")
def endless(project):
    """A call that would plan for ten minutes."""
    scene = Scene.load(project / "scenes" / "big-lot.json")
    return lambda **more: Planner(scene.vehicle).plan(scene, time_limit=600, improve=600, **more)


def test_another_thread_runs_meanwhile_and_cancels(endless):
    stop = threading.Event()
    threading.Timer(0.2, stop.set).start()
    assert endless(cancel=stop.is_set).planning_ms < 60_000
    assert stop.is_set()


def test_ctrl_c_interrupts_planning_and_generating(endless, project):
    # A shell's background job is born deaf to it.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for work in (endless, lambda: ControlSet.generate(project / "primitives" / "paper-fine.toml")):
        threading.Timer(0.3, _thread.interrupt_main).start()
        with pytest.raises(KeyboardInterrupt):
            work()


def test_a_generated_set_is_sound_and_plans(car, yard, tmp_path):
    ControlSet.generate(SPEC).save(tmp_path / "set.bin")
    control_set = pickle.loads(pickle.dumps(ControlSet.load(tmp_path / "set.bin")))
    assert (control_set.t, control_set.verify()) == (1.3, [])
    assert control_set.size == control_set.lower_bound
    assert_clear(yard, Planner(car, control_set).plan(yard).path.sample())
    assert control_set.export("sbpl", 0.25).startswith("resolution_m: 0.25")


def test_generating_with_no_time_says_so(project):
    with pytest.raises(TimeoutError, match="allow more time"):
        ControlSet.generate(project / "primitives" / "paper-fine.toml", time_limit=0)


def test_notebooks_get_pictures(planner, yard):
    outcome = planner.plan(yard)
    pictures = [it._repr_svg_() for it in (yard, outcome.path, ControlSet.shipped("parking"))]
    assert all("<svg" in picture for picture in pictures)
    assert pictures[0] != pictures[1] == outcome._repr_svg_()


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual_runs(blocks, project, page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "scenes").symlink_to(project / "scenes")
    exec("\n".join(blocks(page, "python")), {})
    assert capsys.readouterr().out
