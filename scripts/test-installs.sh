#!/usr/bin/env bash
# Installs the program as users do, from a git URL and from the packaged crate, and plans with each
# outside the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# The installs share the checkout's compiled dependencies. Cargo takes one copy of this crate for
# another there, so each build of it is removed before the next.
export CARGO_TARGET_DIR=$PWD/target
scratch=$(mktemp -d)
forget_build() { cargo clean --quiet --package lattice-planner; }
trap 'rm -rf "$scratch"; forget_build' EXIT

install_and_plan() (
    forget_build
    cd "$scratch"
    cargo install --locked --debug --config profile.dev.package.lattice-planner.opt-level=0 \
        --root installed "$@"
    # Nothing but the binary may be needed.
    rm -rf source
    for example in parallel road; do
        installed/bin/lattice-planner example $example >scene.json
        installed/bin/lattice-planner plan scene.json --time-limit 120 --out path.csv
        (($(wc -l <path.csv) > 100))
        rm path.csv
    done
    rm -r installed
)

# A repository of the work tree as it is, committed or not.
git init --quiet --bare "$scratch/source"
snapshot=(git --git-dir "$scratch/source" --work-tree . -c user.name=test -c user.email=test@localhost)
"${snapshot[@]}" add --all
"${snapshot[@]}" commit --quiet --no-verify --no-gpg-sign --message "Work tree"
install_and_plan --git "file://$scratch/source" lattice-planner

rm -f target/package/lattice-planner-*.crate
cargo package --locked --allow-dirty --no-verify
mkdir "$scratch/source"
tar -xzmf target/package/lattice-planner-*.crate --strip-components 1 -C "$scratch/source"
install_and_plan --path source
