#!/usr/bin/env bash
# Rewrites constraints.txt with the newest versions that work on the oldest supported Python.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python3.11 -m venv "$scratch"
"$scratch/bin/pip" install --quiet -e '.[lint,test]'
{
  echo "# The versions that the tests pass with. Written by tools/pin.sh."
  "$scratch/bin/pip" freeze --exclude-editable
} >constraints.txt
