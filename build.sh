#!/usr/bin/env bash
# Builds, serves and tests the project. It needs Rust and Node, and installs the rest itself.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
# shellcheck source=scripts/setup.sh
source scripts/setup.sh

usage() {
    cat <<'END'
Usage: ./build.sh [COMMAND]

  (none)             build the site in www/dist/
  serve [--port N]   build the site and serve it on 127.0.0.1
  test [PART...]     run every check and test, or only some parts: rust, page, python, c, packages
  package            build the npm package in target/npm/
  assets             regenerate the control sets and the table in primitives/
END
}

site() {
    set_up_page
    step "Building the site in www/dist" page build
}

test_rust() {
    set_up_rust_checks
    step "rustfmt" cargo fmt --check
    step "rustfmt, on the page's build step" cargo fmt --check --manifest-path www/bindgen/Cargo.toml
    step "clippy" cargo clippy --locked --all-targets -- -D warnings
    step "The library without the command line" \
        cargo clippy --locked --lib --no-default-features -- -D warnings
    RUSTDOCFLAGS="-D warnings" step "API documentation" cargo doc --locked --no-deps
    shown_step "Rust tests" cargo test --locked
}

test_page() {
    set_up_browser
    site
    step "Biome, tsc, and clippy for wasm32" page lint
    native_binary
    step "Building the checks of a path" cargo build --locked --example check-path
    set_up_wasm_tests
    shown_step "wasm-pack tests" page test:wasm
    shown_step "Browser tests" page test
}

test_python() { scripts/test-python.sh; }

test_c() { scripts/test-c.sh; }

test_packages() {
    set_up_browser
    set_up_page
    native_binary
    step "The npm package, outside the checkout" page test:package
    step "cargo install, outside the checkout" scripts/test-installs.sh
}

# The browser's results are compared with this binary's, and every profile gives the same bits.
# Building it as the tests do spares a build with other features of the dependencies.
native_binary() {
    step "Building the command line" cargo test --locked --no-run --test cli
    export LATTICE_PLANNER=$PWD/target/debug/lattice-planner
}

run_tests() {
    (($#)) || set -- rust page python c packages
    local part
    for part; do
        [[ $(type -t "test_$part") == function ]] || refuse "There is no test part '$part'."
    done
    for part; do "test_$part"; done
    announce "Passed: $*, in $((SECONDS / 60)) min $((SECONDS % 60)) s"
}

assets() {
    require_rust
    step "Building the command line" cargo build --locked --release
    local spec
    for spec in primitives/*.toml; do
        step "Generating ${spec%.toml}.bin" \
            target/release/lattice-planner generate "$spec" --out "${spec%.toml}.bin"
    done
    step "Tabulating primitives/reeds-shepp.table" cargo test --locked --lib store_the_table -- --ignored
}

refuse() {
    echo "$1" >&2
    usage >&2
    exit 2
}

# The scripts look for what cargo builds in target/.
export CARGO_TARGET_DIR=$PWD/target

case ${1-} in
    "") site ;;
    serve)
        site
        page serve -- "${@:2}"
        ;;
    test) run_tests "${@:2}" ;;
    package)
        set_up_page
        step "Building the npm package in target/npm" page package
        ;;
    assets) assets ;;
    help | -h | --help) usage ;;
    *) refuse "There is no command '$1'." ;;
esac
