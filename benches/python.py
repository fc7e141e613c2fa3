"""What the Python package adds to planning, and what a second thread gains.

    python benches/python.py SCENE.json...

Install the package first. Each figure is the best of several rounds.
"""

import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from lattice_planner import Planner, Scene

ROUNDS = 7
#: Seconds of planning in each round of the test of threads.
WORK = 1.0

Job = tuple[Planner, Scene]


def overhead(job: Job) -> float:
    """The call's time as a multiple of its `planning_ms`."""
    planner, scene = job
    began = time.perf_counter()
    outcome = planner.plan(scene)
    return (time.perf_counter() - began) * 1e3 / outcome.planning_ms


def seconds(jobs: list[Job], threads: int) -> float:
    began = time.perf_counter()
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda job: job[0].plan(job[1]), jobs))
    return time.perf_counter() - began


def main(files: list[str]) -> None:
    jobs = [(Planner(scene.vehicle), scene) for scene in map(Scene.load, files)]
    ratios = [min(overhead(job) for _ in range(ROUNDS)) for job in jobs]
    print(f"call / planning_ms: median {statistics.median(ratios):.3f}, worst {max(ratios):.3f}")
    jobs *= max(2, round(WORK / seconds(jobs, 1)))
    rounds = [(seconds(jobs, 1), seconds(jobs, 2)) for _ in range(ROUNDS)]
    one, two = map(min, zip(*rounds, strict=True))
    print(f"two threads plan {one / two:.2f} times as many scenes as one")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(sys.argv[1:])
