#!/usr/bin/env bash
# Lints the Python, builds the wheel, and tests it outside the checkout: alone, then under ROS 2.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/setup.sh
source scripts/python-tools.sh

project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONDONTWRITEBYTECODE=1

build_nav2_msgs() (
    PATH=$1/bin:$PATH
    local packages headers numpy
    packages=$(python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
    headers=$(python -c 'import sysconfig; print(sysconfig.get_path("include"))')
    numpy=$(python -c 'import numpy; print(numpy.get_include())')
    # The packages name these two folders as they were on the machine that built them.
    find "$1" -name 'export_*.cmake' -exec sed -i -E \
        -e "s|/[^\";]*/include/python3[.0-9]*|$headers|g" \
        -e "s|/[^\";]*/numpy/_?core/include|$numpy|g" {} +
    export AMENT_PREFIX_PATH=$1 LD_LIBRARY_PATH=$1/lib
    LD_LIBRARY_PATH+=$(printf ':%s' "$packages"/ros_*.libs)
    cmake -S python/tests/nav2_msgs -B "$scratch/nav2_msgs" --log-level=ERROR \
        -DCMAKE_PREFIX_PATH="$1" -DCMAKE_INSTALL_PREFIX="$1" -DBUILD_TESTING=OFF
    cmake --build "$scratch/nav2_msgs" --target install --parallel 2 >/dev/null
)

# Runs a command where it sees no network but loopback, if the system allows that.
on_loopback() {
    local up='import fcntl, socket; fcntl.ioctl(socket.socket(), 0x8914, b"lo".ljust(16, b"\0") + b"\x41".ljust(24, b"\0"))'
    if unshare --map-root-user --net python3 -c "$up" 2>/dev/null; then
        unshare --map-root-user --net sh -ec 'python3 -c "$0"; exec "$@"' "$up" "$@"
    else
        "$@"
    fi
}

test_wheel() (
    python3 -m venv "$scratch/new"
    "$scratch/new/bin/pip" install --quiet "$wheel" pytest shapely
    cd "$scratch"
    new/bin/python -m pytest -q "$project/python/tests" --ignore "$project/python/tests/ros"
)

check_stubs() (cd "$scratch" && python -m mypy.stubtest lattice_planner._native)

test_ros() (
    set_up_environment ros build_nav2_msgs python/tests/requirements-ros.txt \
        python/tests/nav2_msgs/{CMakeLists.txt,*/*}
    cd "$scratch"
    export AMENT_PREFIX_PATH=$tools/ros ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST
    export ROS_LOG_DIR=$scratch/log ROS_DOMAIN_ID=$((RANDOM % 100 + 1)) ROS_STATIC_PEERS=
    on_loopback "$tools/ros/bin/python" -m pytest -q "$project/python/tests/ros"
)

set_up_python_tools
step "Ruff" ruff check
step "Ruff's layout" ruff format --check
step "mypy" mypy
step "clippy for the Python and C features" \
    cargo clippy --locked --lib --no-default-features --features python,c -- -D warnings
step "The wheel" maturin build --profile dev --out "$scratch"
wheel=$(echo "$scratch"/*-abi3-*.whl)
shown_step "Python tests, in a new environment" test_wheel

pip install --quiet --no-deps --target "$scratch/package" "$wheel"
export PYTHONPATH=$scratch/package
step "The stubs against the module" check_stubs
if [[ $(uname -sm) == "Linux x86_64" ]]; then
    shown_step "ROS 2 tests" test_ros
else
    announce "The ROS 2 tests are not run: their build of ROS 2 is for Linux on x86-64"
fi
