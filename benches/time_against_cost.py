"""Plots each planner's median time against its median cost, with a panel for each folder of scenes.

The scenes are parking scenes with no zones. The figures are printed as well.
"""

import argparse
import csv
import json
import math
import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

#: The default penalties of `plan`: forward metres for one in reverse, and turning radii for a stop.
REVERSE_PENALTY, STOP_PENALTY = 1.5, 0.4
#: A run that takes longer than this is not repeated.
SLOW_MS = 2000

# Each of these colours can be read on white and on black.
GREY, BLUE, ORANGE, GREEN, PINK = "#777777", "#2f81d8", "#d9690f", "#1f9d6b", "#c65aa5"


class Result(NamedTuple):
    ms: float
    cost: float


UNSOLVED = Result(math.inf, math.inf)


@dataclass(frozen=True)
class Planner:
    name: str
    run: Callable[[Path], Result]
    colour: str
    marker: str
    #: Whether its curvature may jump while the vehicle rolls, at no cost.
    jumps: bool = False


def run_built_in(binary: Path, flags: str, scene: Path) -> Result:
    command = [str(binary), "plan", str(scene), "--json", *flags.split()]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode == 1:
        return UNSOLVED
    if done.returncode:
        sys.exit(f"{shlex.join(command)}\n{done.stderr}")
    report = json.loads(done.stdout)
    return Result(report["planning_ms"], report["cost"])


def run_peer(binary: Path, template: str, scene: Path) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "path.csv")
        command = [word.format(scene=scene, path=path) for word in shlex.split(template)]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            return UNSOLVED
        rows = list(csv.DictReader(path.read_text().splitlines()))
    steps = [(float(b["s"]) - float(a["s"]), float(b["direction"])) for a, b in pairwise(rows)]
    driving = sum(metres * (1 if gear > 0 else REVERSE_PENALTY) for metres, gear in steps)
    cusps = sum(a != b for a, b in pairwise(gear for metres, gear in steps if metres > 0))
    # A scene may give its turning limit in three ways, and `convert` always writes this one.
    vehicle = json.loads(subprocess.check_output([binary, "convert", scene]))["vehicle"]
    stopping = cusps * STOP_PENALTY / vehicle["max_curvature"]
    return Result(json.loads(done.stdout)["planning_ms"], driving + stopping)


def built_in(binary: Path) -> list[Planner]:
    def planner(flags: str, colour: str, marker: str) -> Planner:
        name = flags.removeprefix("--planner ") or "default"
        run = partial(run_built_in, binary, flags)
        return Planner(name, run, colour, marker, jumps="hybrid-astar" in flags)

    return [
        planner("--smooth none", BLUE, "v"),
        planner("--smooth greedy", BLUE, "^"),
        planner("", BLUE, "o"),
        planner("--improve 0.01", BLUE, "s"),
        planner("--improve 0.1", BLUE, "D"),
        planner("--planner paper", ORANGE, "P"),
        planner("--planner hybrid-astar", GREEN, "o"),
        planner("--planner smoothed-hybrid-astar", GREEN, "s"),
    ]


def measure(planners: list[Planner], scene: Path, repeat: int) -> list[Result]:
    """Each planner's least time and cost. They take turns, so that all meet the same load."""
    least = [planner.run(scene) for planner in planners]
    for _ in range(repeat - 1):
        for index, planner in enumerate(planners):
            if least[index].ms < SLOW_MS:
                least[index] = Result(*map(min, least[index], planner.run(scene)))
    return least


def medians(
    planners: list[Planner], folder: Path, repeat: int, best: dict[str, float] | None
) -> list[Result]:
    """Over all scenes: one that a planner does not solve counts as its slowest and dearest."""
    rows = []
    for scene in sorted(folder.glob("*.json")):
        results = measure(planners, scene, repeat)
        lowest = best[scene.stem] if best else min(result.cost for result in results)
        if 0 < lowest < math.inf:
            rows.append([Result(ms, cost / lowest) for ms, cost in results])
    if not rows:
        sys.exit(f"{folder} has no scene with a path")
    points = []
    for planner, column in zip(planners, zip(*rows, strict=True), strict=True):
        point = Result(*map(statistics.median, zip(*column, strict=True)))
        solved = sum(result != UNSOLVED for result in column)
        print(
            f"{folder.name:12} {planner.name:24} {solved:3} of {len(rows)} solved"
            f" {point.ms:9.2f} ms {point.cost:7.3f} over best",
            flush=True,
        )
        points.append(point)
    return points


def draw(planners: list[Planner], panels: dict[str, list[Result]], out: Path) -> None:
    for group in "text", "xtick", "ytick":
        mpl.rc(group, color=GREY)
    mpl.rc("axes", labelcolor=GREY, edgecolor=GREY)
    mpl.rc("font", **{"size": 11, "sans-serif": ["DejaVu Sans", "Arial"]})
    mpl.rc("svg", fonttype="none", hashsalt="plot")
    figure = Figure(figsize=(9, 4.8), layout="constrained")
    row = figure.subplots(1, len(panels), sharex=True, sharey=True, squeeze=False)[0]
    for axes, (title, points) in zip(row, panels.items(), strict=True):
        settings = [at for it, at in zip(planners, points, strict=True) if it.colour == BLUE]
        axes.plot(*zip(*settings, strict=True), color=BLUE, linewidth=1)
        for planner, point in zip(planners, points, strict=True):
            axes.plot(
                *point,
                planner.marker,
                color=planner.colour,
                markersize=7,
                markeredgewidth=1.4,
                fillstyle="none" if planner.jumps else "full",
                label=planner.name if axes is row[0] else None,
            )
        axes.set(title=title, xscale="log", xlabel="Median planning time (ms)")
        axes.xaxis.set_major_locator(LogLocator(numticks=10))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_locator(NullLocator())
        axes.grid(color=GREY, alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    row[0].set_ylabel("Median cost over the best known")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(out, transparent=True, metadata={"Date": None, "Creator": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="a release build of lattice-planner")
    parser.add_argument("folders", type=Path, nargs="+", help="folders of *.json scenes")
    parser.add_argument("--out", type=Path, required=True, help="the SVG to write")
    parser.add_argument("--repeat", type=int, default=7, help="runs of a planner on a scene")
    parser.add_argument(
        "--best",
        type=Path,
        help="a JSON object of the lowest known costs, by scene name (default: this run's lowest)",
    )
    parser.add_argument(
        "--peer",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "COMMAND"),
        help="another planner, which reads {scene}, writes a CSV with the columns s and direction "
        "to {path}, and prints a JSON object with planning_ms",
    )
    args = parser.parse_args()
    planners = built_in(args.binary)
    for index, (name, command) in enumerate(args.peer):
        run = partial(run_peer, args.binary, command)
        planners.append(Planner(name, run, PINK, "Dph"[index % 3], jumps=True))
    best = json.loads(args.best.read_text()) if args.best else None
    panels = {it.name: medians(planners, it, args.repeat, best) for it in args.folders}
    draw(planners, panels, args.out)


if __name__ == "__main__":
    main()
