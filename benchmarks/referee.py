"""Have a plan judged by an outside program, which takes a plan file and exits with 1 if it is faulty."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

from solver import Plan, Problem
from stowroute.common import planfile
from stowroute.common.result import Result


def faults_found(referee: Path, problem: Problem, plan: Plan) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "plan.json").write_text(planfile.dumps(Result(problem, plan)), "utf-8")
        run = subprocess.run([sys.executable, referee, path], capture_output=True, text=True, check=False)
    if not run.returncode:
        return []
    return (run.stdout + run.stderr).splitlines() or [f"the referee exited with {run.returncode}"]
