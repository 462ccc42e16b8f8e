#!/usr/bin/env bash
# Open the app on this computer. Arguments go to `stowroute app`.
set -euo pipefail
cd "$(dirname "$0")"
bash .ci/setup
exec .venv/bin/stowroute app "$@"
