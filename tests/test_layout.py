"""The shape of the repository."""

import re
import subprocess
from collections import Counter
from pathlib import Path, PurePosixPath

import pytest

ROOT = Path(__file__).parents[1]
MOST_FILES = 18


def test_no_folder_has_too_many_files():
    if not (ROOT / ".git").exists():
        pytest.skip("this is no Git checkout, so it is not known which files are tracked")
    listing = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, capture_output=True, check=True)
    sizes = Counter(str(PurePosixPath(path).parent) for path in listing.stdout.decode().split("\0") if path)
    assert "solver" in sizes
    assert {folder: size for folder, size in sizes.items() if size > MOST_FILES} == {}


def files_with(pattern):
    sources = (path for folder in ("stowroute", "pages") for path in (ROOT / folder).rglob("*.py"))
    return {str(path.relative_to(ROOT)) for path in sources if re.search(pattern, path.read_text("utf-8"))}


def test_only_the_front_ends_make_a_workspace():
    commands = {f"stowroute/cli/{name}.py" for name in ("app", "backup", "replan", "solve")}
    servers = "stowroute/ui/access/guard.py", "stowroute/ui/phone/route.py"
    assert files_with(r"\bWorkspace\(") == {*commands, *servers}
    assert files_with(r"\bStore\(") == {"stowroute/store/workspace.py"}


def test_few_files_use_the_session_state():
    assert files_with("session_state") == {
        f"stowroute/ui/{name}.py" for name in ("state", "controls", "access/signin")
    }
