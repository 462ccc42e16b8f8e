"""Start a helper process that runs the same code as this one."""

from __future__ import annotations

import os
import subprocess
import sys


def start_helper(module: str, **environment: str) -> subprocess.Popen[bytes] | None:
    """It runs the module's `main`, with pipes for its input and output. Ctrl-C is for this process alone."""
    if getattr(sys, "frozen", False) or not sys.executable:
        return None
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {module} import main; main()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | environment | {"PYTHONPATH": os.pathsep.join(p or os.curdir for p in sys.path)},
            process_group=0,
        )
    except OSError:
        return None
