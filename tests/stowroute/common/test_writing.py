import os
import subprocess
import sys

import pytest

from stowroute.common.writing import write_atomically


@pytest.mark.skipif(not hasattr(os, "O_TMPFILE"), reason="only Linux has files without a name")
def test_a_killed_run_leaves_no_draft(tmp_path):
    program = (
        "import os, pathlib, sys; from stowroute.common.writing import write_atomically;"
        "os.fsync = lambda file: os._exit(9); write_atomically(pathlib.Path(sys.argv[1]), b'plan')"
    )
    assert subprocess.run([sys.executable, "-c", program, tmp_path / "plan.json"]).returncode == 9
    assert not list(tmp_path.iterdir())


def test_an_abandoned_draft_goes_with_the_next_file(tmp_path):
    (draft := tmp_path / ".stowroute-0123456789ab").touch()
    os.utime(draft, (0, 0))
    write_atomically(tmp_path / "plan.json", b"plan")
    assert [path.name for path in tmp_path.iterdir()] == ["plan.json"]
