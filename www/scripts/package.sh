#!/usr/bin/env bash
# Builds the npm package, and packs it as target/npm/lattice-planner-VERSION.tgz.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

folder=target/npm/package
rm -rf target/npm
mkdir -p "$folder/primitives"
www/scripts/wasm.sh build javascript "$folder/wasm"
cp npm/* LICENSE-* "$folder"
cp npm/api.js "$folder/api.d.ts"
cp docs/javascript.md "$folder/README.md"
cp primitives/*.bin "$folder/primitives"
npm pack --silent --pack-destination target/npm "./$folder"
