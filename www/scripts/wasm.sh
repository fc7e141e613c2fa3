#!/usr/bin/env bash
# Everything that compiles Rust for wasm32.
#
#   wasm.sh build FEATURE FOLDER   WASM_PROFILE=quick builds sooner, but larger and slower code
#   wasm.sh clippy
#   wasm.sh test
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

# The compiler for wasm32 may be another than the native one.
export CARGO_TARGET_DIR=$PWD/target/wasm

build_step() {
    cargo run --locked --manifest-path www/bindgen/Cargo.toml --bin "$1" -- "${@:2}"
}

build() {
    local profile=${WASM_PROFILE:-wasm} target=wasm32-unknown-unknown module=$2/lattice_planner_bg.wasm
    # A visitor waits far longer for the download than for a plan, so the page is built for size.
    local level=3
    [[ $1 != page ]] || level=s
    # Cargo optimises across crates only when the module is all that it makes.
    cargo rustc --locked --lib --crate-type cdylib --profile "$profile" --target $target \
        --no-default-features --features "$1" -- -C opt-level=$level
    build_step bindgen "$1" "$CARGO_TARGET_DIR/$target/$profile/lattice_planner.wasm" "$2"
    # Like functions side by side compress best. The -O levels gain no speed, and compress worse.
    [[ $profile != wasm ]] ||
        wasm-opt --duplicate-function-elimination --reorder-functions-by-name "$module" -o "$module"
    # Static hosts send gzip at best, which is a third larger.
    [[ $1 != page ]] || build_step xz "$module"
}

clippy() {
    local wasm=(--locked --target wasm32-unknown-unknown --no-default-features)
    cargo clippy "${wasm[@]}" --features javascript,page --lib --test wasm -- -D warnings
}

# The tests fetch what the native binary makes of each scene at this moment.
test() {
    local scene
    mkdir -p target/native-paths
    for scene in scenes/*.json; do
        "${LATTICE_PLANNER:-target/release/lattice-planner}" plan "$scene" --step 0.5 \
            --time-limit 600 --out "target/native-paths/${scene##*/}" >/dev/null
    done
    basename -a scenes/*.json >target/native-paths/names.txt
    export WASM_BINDGEN_TEST_TIMEOUT=600
    wasm-pack test --headless --chrome --mode no-install \
        --chromedriver "${CHROMEDRIVER:-$(type -P chromedriver)}" \
        --locked --no-default-features --features javascript --test wasm
}

"$@"
