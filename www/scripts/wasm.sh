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
    local linked=$CARGO_TARGET_DIR/$target/$profile/lattice_planner.wasm relocations=() names=()
    [[ $1 != page ]] || relocations=(-C link-arg=--emit-relocs) names=(--debuginfo)
    # With the module as its only output, the compiler leaves out all that the module does not use.
    cargo rustc --locked --lib --crate-type cdylib --profile "$profile" --target $target \
        --no-default-features --features "$1" -- ${relocations[@]+"${relocations[@]}"}
    build_step bindgen "$1" "$linked" "$2"
    # Like functions side by side compress best. The -O levels gain no speed, and compress worse.
    [[ $profile != wasm ]] ||
        wasm-opt --reorder-functions-by-name --reorder-locals ${names[@]+"${names[@]}"} "$module" -o "$module"
    [[ $1 != page ]] || build_step split "$linked" "$module"
}

clippy() {
    local wasm=(--locked --target wasm32-unknown-unknown --no-default-features)
    cargo clippy "${wasm[@]}" --features javascript,page --lib --test wasm -- -D warnings
    cargo clippy --locked --manifest-path www/bindgen/Cargo.toml -- -D warnings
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
