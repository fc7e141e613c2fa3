import re
from pathlib import Path

import pytest

from lattice_planner import Planner, Scene, Vehicle


@pytest.fixture(scope="session")
def project():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def blocks(project):
    """The bodies of a page's fenced blocks in one language."""
    return lambda page, language: re.findall(
        rf"```{language}\n(.*?)```", (project / page).read_text(), re.DOTALL
    )


@pytest.fixture(scope="session")
def car():
    return Vehicle(
        wheelbase=2.75, front_overhang=0.95, rear_overhang=0.95, width=1.85, min_turning_radius=5
    )


@pytest.fixture(scope="session")
def planner(car):
    return Planner(car)


@pytest.fixture(scope="session")
def yard(car):
    parked = [[10, -1], [14.5, -1], [14.5, 1], [10, 1]]
    return Scene(car, (-10, -10, 40, 20), (0, 0, 0), (25, 0, 0), [parked], name="yard")
