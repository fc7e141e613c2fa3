# shellcheck shell=bash
# Sourced by build.sh: finds each tool, or installs it and says so.

# Tools go here, so that the user's own versions stay as they are.
tools=${XDG_CACHE_HOME:-$HOME/.cache}/lattice-planner/tools
# What the page's scripts find first on their PATH.
page_path=$tools/bin
wasm_target=wasm32-unknown-unknown

announce() { printf '\n== %s\n' "$1" >&2; }

step() {
    announce "$1"
    "${@:2}"
}

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

has() { command -v "$1" >/dev/null; }

with_page_tools() { PATH=$page_path:$PATH "$@"; }

# Runs a script of www/package.json.
page() { with_page_tools npm run --prefix www "$@"; }

require_rust() { has cargo || fail "Rust is missing. Install it from https://rustup.rs"; }

set_up_rust_checks() {
    require_rust
    if ! cargo fmt --version &>/dev/null || ! cargo clippy --version &>/dev/null; then
        step "Installing rustfmt and clippy" rustup component add rustfmt clippy
    fi
}

set_up_page() {
    [[ -z ${page_is_set_up-} ]] || return 0
    require_rust
    has npm || fail "Node.js is missing. Install version 20.19 or later from https://nodejs.org"
    set_up_wasm_target
    set_up_wasm_tools
    if [[ ! www/node_modules/.package-lock.json -nt www/package-lock.json ]]; then
        step "Installing the page's npm packages in www/node_modules" \
            npm ci --prefix www --no-audit --no-fund
    fi
    page_is_set_up=1
}

set_up_wasm_target() {
    [[ ! -d $(rustc --print target-libdir --target $wasm_target) ]] || return 0
    if ! scripts/wasm-toolchain.sh --is-installed; then
        if has rustup && step "Installing Rust's $wasm_target target" rustup target add $wasm_target; then
            return
        fi
        announce "rustup cannot give that target, so Debian's Rust compiler will build the wasm"
    fi
    page_path+=:$(scripts/wasm-toolchain.sh)
}

# Neither tool does much work, so each is built for a short wait and not for speed.
set_up_wasm_tools() {
    if ! with_page_tools has wasm-pack; then
        step "Installing wasm-pack in $tools" cargo_install wasm-pack --locked --debug
    fi
    # The tool must be the very version of the crate.
    local version
    version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
    if [[ $(with_page_tools wasm-bindgen --version 2>/dev/null) != "wasm-bindgen $version" ]]; then
        CARGO_PROFILE_RELEASE_OPT_LEVEL=1 step "Installing wasm-bindgen-cli $version in $tools" \
            cargo_install wasm-bindgen-cli --version "$version" --force
    fi
}

cargo_install() (
    unset CARGO_TARGET_DIR
    CARGO_PROFILE_DEV_DEBUG=false PATH=$PATH:$tools/bin cargo install --root "$tools" "$@"
)

find_browser() {
    : "${CHROMIUM:=$(type -P chromium chromium-browser google-chrome | head -n 1 || true)}"
    : "${CHROMEDRIVER:=$(type -P chromedriver || true)}"
    export CHROMIUM CHROMEDRIVER
    [[ -n $CHROMIUM && -n $CHROMEDRIVER ]]
}

set_up_browser() {
    find_browser && return
    local need="The tests need Chromium or Chrome, and its ChromeDriver."
    has apt-get || fail "$need Put both on PATH, or name them in CHROMIUM and CHROMEDRIVER."
    ((EUID == 0)) || fail "$need Install them with:" "  sudo apt-get install chromium chromium-driver"
    announce "Installing the system packages chromium and chromium-driver"
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium chromium-driver
    find_browser
}
