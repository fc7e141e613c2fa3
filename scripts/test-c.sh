#!/usr/bin/env bash
# Checks that the C header is up to date, then builds and runs the C and C++ programs under the
# address sanitizer. With --write-header, it only generates the header.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/setup.sh
source scripts/python-tools.sh

version=0.29.4
has_version cbindgen $version || from_source cbindgen $version
header() { with_page_tools cbindgen --quiet --config c/cbindgen.toml src/bindings/c/mod.rs; }

if [[ ${1-} == --write-header ]]; then
    header >c/include/lattice_planner.h
    exit
fi
header | diff c/include/lattice_planner.h - ||
    fail "The C header is out of date. Run scripts/test-c.sh --write-header"

set_up_python_tools
step "Configuring the C and C++ programs" cmake -S c/tests -B target/c \
    -DLATTICE_PLANNER_PROFILE=dev -DLATTICE_PLANNER_TARGET_DIR="$PWD/target"
step "Building them under the address sanitizer" cmake --build target/c
shown_step "C and C++ tests" ctest --test-dir target/c --output-on-failure --no-tests=error
