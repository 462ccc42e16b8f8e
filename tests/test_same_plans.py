"""Where plans are meant to change, store them again:

python -m benchmarks.same_plans --plain-numpy --only 'quick-*' | cut -d ' ' -f 1-3 > tests/same_plans.txt
"""

from pathlib import Path

import pytest

from benchmarks.same_plans import digests_in, main

STORED = Path(__file__).with_name("same_plans.txt")


def test_the_quick_seeded_plans_are_the_stored_ones(capfd, monkeypatch):
    monkeypatch.chdir(STORED.parents[1])
    status = main(["--plain-numpy", "--only", "quick-*"])
    output = capfd.readouterr()
    assert status == 0, output.err
    assert dict(line.split()[:2] for line in output.out.splitlines()) == digests_in(STORED)


def test_the_command_fails_on_another_plan_and_on_an_unknown_name(tmp_path, capsys):
    assert main(["--only", "quick-plain", "quick-windows"]) == 0
    plain, windows = capsys.readouterr().out.splitlines()
    (before := tmp_path / "before.txt").write_text(f"{plain}\nquick-windows {plain.split()[1]}")
    assert main([str(before), "--only", "quick-plain"]) == 0
    assert main([str(before), "--only", "quick-windows"]) == 1
    same, other = capsys.readouterr().out.splitlines()
    assert "DIFFERS" not in same
    assert (other.split()[1], other.split()[-1]) == (windows.split()[1], "DIFFERS")
    with pytest.raises(SystemExit):
        main(["--only", "quick-nothing"])
