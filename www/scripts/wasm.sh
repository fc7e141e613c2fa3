#!/usr/bin/env bash
# Everything that compiles Rust for wasm32.
#
#   wasm.sh build FEATURE FOLDER   WASM_PROFILE=quick builds sooner, but larger and slower code
#   wasm.sh page                   builds both of the page's modules in www/wasm
#   wasm.sh clippy
#   wasm.sh test
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

# The compiler for wasm32 may be another than the native one.
export CARGO_TARGET_DIR=$PWD/target/wasm

profile=${WASM_PROFILE:-wasm}

build() {
    local target=wasm32-unknown-unknown module=$2/lattice_planner_bg.wasm
    # With the module as its only output, the compiler leaves out all that the module does not use.
    # Each of the page's modules leaves the other's code unused, so only clippy can judge that.
    cargo rustc --locked --lib --crate-type cdylib --profile "$profile" --target $target \
        --no-default-features --features "$1" -- -A dead_code -A unused_imports
    cargo run --locked --manifest-path www/bindgen/Cargo.toml -- \
        "$1" "$CARGO_TARGET_DIR/$target/$profile/lattice_planner.wasm" "$2"
    # Like functions side by side compress best. The -O levels gain no speed, and compress worse.
    [[ $profile != wasm ]] || wasm-opt --reorder-functions-by-name --reorder-locals "$module" -o "$module"
}

# Cargo keeps only a crate's latest module, so it would compile both again with nothing changed.
page() {
    local inputs=(.cargo Cargo.* primitives src www/bindgen/{Cargo.*,src} www/scripts/wasm.sh)
    local record=www/wasm/built-from.txt state
    state="$profile, $(rustc --version), $(find "${inputs[@]}" -type f -exec cksum {} + | sort | cksum)"
    [[ ! -f $record || $(<$record) != "$state" ]] || return 0
    rm -rf www/wasm
    build page-planner www/wasm/planner
    build page-tools www/wasm/tools
    echo "$state" >$record
}

clippy() {
    local wasm=(--locked --target wasm32-unknown-unknown --no-default-features)
    cargo clippy "${wasm[@]}" --features javascript,page-planner,page-tools --lib --test wasm -- -D warnings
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
