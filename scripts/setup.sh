# shellcheck shell=bash
# Sourced by build.sh and .ci/run: finds each tool, or installs it and says so.

# Tools go here, so that the user's own versions stay as they are.
tools=${XDG_CACHE_HOME:-$HOME/.cache}/lattice-planner/tools
# What the page's scripts find first on their PATH.
page_path=$tools/bin
wasm_target=wasm32-unknown-unknown

announce() { printf '== %s\n' "$1" >&2; }

# Runs a command and prints one line, and what the command said only if it fails.
step() {
    local said began=$SECONDS
    printf '== %s ... ' "$1" >&2
    if said=$("${@:2}" 2>&1); then
        echo "$((SECONDS - began)) s" >&2
    else
        printf 'failed\n%s\n' "$said" >&2
        return 1
    fi
}

# For tests, whose output is what the user came for.
shown_step() {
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
page() { with_page_tools npm run --silent --prefix www "$@"; }

conda_client() { type -P micromamba || type -P mamba || type -P conda; }

# Installs packages in the environment $tools/NAME. It fails where there is no conda client.
from_conda_forge() {
    local client prefix=$tools/$1
    client=$(conda_client) || return
    step "Installing ${*:2} from conda-forge" \
        "$client" create --yes --quiet --prefix "$prefix" --override-channels -c conda-forge "${@:2}"
}

# None of these tools does much work, so each is built for a short wait and not for speed.
# Usage: from_source CRATE VERSION [unlocked]
from_source() (
    local flags=(--debug --force --root "$tools" --config 'profile.dev.package."*".opt-level=0')
    [[ ${3-} == unlocked ]] || flags+=(--locked)
    unset CARGO_TARGET_DIR
    export CARGO_PROFILE_DEV_DEBUG=false
    step "Compiling $1 $2, once" cargo install "${flags[@]}" "$1@$2"
)

# Whether the tool says that it has this version.
has_version() { [[ $(with_page_tools "$1" --version 2>/dev/null) == *" $2" ]]; }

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
    if [[ ! www/node_modules/.package-lock.json -nt www/package-lock.json ]]; then
        step "Installing the page's npm packages" npm ci --prefix www --no-audit --no-fund
    fi
    page_is_set_up=1
}

# The user's own compiler if rustup can give it the target; else conda-forge's; else Debian's.
set_up_wasm_target() {
    local conda=$tools/rust-wasm version=1.96.0
    [[ ! -d $(rustc --print target-libdir --target $wasm_target) ]] || return 0
    if [[ ! -d $conda/lib/rustlib/$wasm_target ]] && ! scripts/debian-wasm-toolchain.sh --is-installed; then
        if has rustup && step "Adding Rust's $wasm_target target" rustup target add $wasm_target; then
            return
        fi
        from_conda_forge rust-wasm rust=$version rust-std-$wasm_target=$version ||
            step "Installing Debian's Rust compiler for $wasm_target" scripts/debian-wasm-toolchain.sh
    fi
    if [[ -d $conda/lib/rustlib/$wasm_target ]]; then
        page_path+=:$conda/bin
    else
        page_path+=:$(scripts/debian-wasm-toolchain.sh)
    fi
}

set_up_wasm_tests() {
    page_path+=:$tools/wasm-pack/bin
    with_page_tools has wasm-pack ||
        from_conda_forge wasm-pack wasm-pack ||
        from_source wasm-pack 0.14.0
    # Its test runner must be the very version of the crate, and only crates.io has every version.
    local version
    version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
    # Its lock file names a list of web certificates that not every registry has.
    has_version wasm-bindgen "$version" || from_source wasm-bindgen-cli "$version" unlocked
}

# Neither Debian nor its makers put a build of it in a package registry.
set_up_semver_checks() {
    local version=0.51.0
    has_version cargo-semver-checks $version || from_source cargo-semver-checks $version
}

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
    step "Updating the list of system packages" apt-get update
    DEBIAN_FRONTEND=noninteractive step "Installing the system packages chromium and chromium-driver" \
        apt-get install -y chromium chromium-driver
    find_browser
}
