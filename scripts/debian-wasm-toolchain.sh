#!/usr/bin/env bash
# Gives a Debian 12 machine a Rust compiler that targets wasm32-unknown-unknown
# when rustup and conda-forge are out of reach. Needs root on its first run.
#
#   export PATH="$(scripts/debian-wasm-toolchain.sh):$PATH"
#
# Debian's rustc-web ships no wasm standard library, but rust-web-src has its
# sources: it is compiled once and placed where rustc looks for it. After that,
# cargo, clippy and wasm-pack need no unusual flag.
set -euo pipefail

target=wasm32-unknown-unknown
libdir=/usr/lib/rustlib/$target/lib
bindir=${XDG_CACHE_HOME:-$HOME/.cache}/debian-rust-wasm/bin

build_standard_library() {
    local crate
    crate=$(mktemp -d)
    /usr/bin/cargo init --quiet --lib --vcs none --name empty "$crate"
    # The first flag keeps std's own dependencies from shadowing a project's; the second allows LTO.
    (cd "$crate" && RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=target \
        RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
        /usr/bin/cargo build --release --target $target -Zbuild-std=std,panic_abort,test,proc_macro)
    rm -rf "$libdir" "$crate/target/$target/release/deps/"libempty-*
    mkdir -p "$libdir"
    cp "$crate/target/$target/release/deps/"*.{rlib,rmeta} "$libdir"
    rm -rf "$crate"
}

install_system_files() {
    echo "Installing the system packages rustc-web, cargo-web, rust-web-src, rust-web-clippy and lld"
    export DEBIAN_FRONTEND=noninteractive
    apt-get update -qq
    apt-get install -y -qq --no-install-recommends rustc-web cargo-web rust-web-src rust-web-clippy
    apt-get install -y -qq --no-install-recommends "$(linker)"
    echo "Compiling the standard library into $libdir"
    build_standard_library
}

linker() { /usr/bin/rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/lld-\1/p'; }

# Whether the standard library is there, and was compiled by this very compiler.
is_installed() {
    /usr/bin/rustc --target $target --crate-type lib --emit mir=- - </dev/null &>/dev/null
}

if [[ ${1-} == --is-installed ]]; then
    is_installed
    exit
fi
if ! is_installed; then
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian. Install Rust with rustup, then run: rustup target add $target" >&2
        exit 1
    elif ((EUID != 0)); then
        printf 'Installing it needs root. Run this, then try again:\n  sudo %q\n' "$(realpath "$0")" >&2
        exit 1
    fi
    install_system_files >&2
fi
mkdir -p "$bindir"
ln -sf /usr/bin/{rustc,rustdoc,cargo,cargo-clippy,clippy-driver} "$bindir"
ln -sf "/usr/bin/$(linker)" "$bindir/rust-lld"
echo "$bindir"
