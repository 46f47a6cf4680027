#!/usr/bin/env bash
# Installs the committed state outside the checkout in each way that a user can, and tries it.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR="$scratch/target"

try() {
    "$1/bin/scolnik" search --out "$1/campaign" | grep -c 'Certified by'
    "$1/bin/scolnik" export "$1/campaign" --format html --out "$1/catalog.html"
    grep -q '<svg' "$1/catalog.html"
}

cd "$scratch"
cargo install --locked --git "file://$repository" scolnik --root from-git
try from-git

cargo package --manifest-path "$repository/Cargo.toml" --workspace --locked --no-verify
patches=()
for archive in "$CARGO_TARGET_DIR"/package/*.crate; do
    name=$(basename "$archive" | sed 's/-[0-9].*//')
    mkdir "$name"
    tar -xzf "$archive" -C "$name" --strip-components 1
    # The libraries come from their archives, and not from the registry.
    [ "$name" = scolnik ] || patches+=(--config "patch.crates-io.$name.path='$scratch/$name'")
done
cargo install --path scolnik "${patches[@]}" --root from-packages
try from-packages

try_with_pip() {
    python3 -m venv "$1"
    "$1/bin/pip" install --quiet scipy "$2"
    try "$1"
    "$1/bin/scolnik" search --solver scipy --out "$1/scipy" | grep -c 'unbounded/infeasible'
}

try_with_pip pip-from-git "git+file://$repository"
pip-from-git/bin/pip wheel --quiet --no-deps --wheel-dir wheels "git+file://$repository"
try_with_pip pip-from-wheel wheels/scolnik-*.whl
echo "Every installation works."
