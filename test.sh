#!/usr/bin/env bash
# Run the tests. Arguments go to pytest, which lists at the end what it skipped and why.
set -euo pipefail
cd "$(dirname "$0")"
bash .ci/setup test,cluster
exec .venv/bin/python -m pytest "$@"
