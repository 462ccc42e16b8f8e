import re
from pathlib import Path

import typer.main

from stowroute.cli import commands
from stowroute.reading.tables.fields import FIELDS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
FOR_DEVELOPERS = ("architecture.md", "benchmarks.md")
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES if page.name not in FOR_DEVELOPERS)


def test_the_library_examples_run_as_printed(capsys):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    assert examples
    for example in examples:
        exec(example, {})
        assert capsys.readouterr().out == example.rpartition("# ")[2]


def test_links_lead_to_files():
    links = [
        page.parent / link for page in PAGES for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    ]
    assert links
    assert [link for link in links if not link.exists()] == []


def test_the_readmes_script_runs_as_printed(tmp_path, monkeypatch):
    (script,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    (tmp_path / "data").symlink_to(ROOT / "data")
    monkeypatch.chdir(tmp_path)
    exec(script, {})
    assert "8 of 8" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_every_command_and_option_is_in_the_manual():
    program = typer.main.get_command(commands)
    assert [name for name in program.commands if f"`stowroute {name}" not in MANUAL] == []
    options = {
        spelling
        for command in (program, *program.commands.values())
        for option in command.params
        for spelling in (*option.opts, *option.secondary_opts)
        if spelling.startswith("--")
    }
    assert "--out" in options
    assert options - set(re.findall(r"--[\w-]+", MANUAL)) == set()


def test_every_column_is_in_the_manual():
    """In the first cell of a row of a table, or as code. Words such as "to" stand in any prose."""
    page = (ROOT / "docs/orders.md").read_text(encoding="utf-8")
    marked = re.findall(r"^\|([^|]*)\||`(\w+)`|\*\*([\w, ]+)\*\*", page, re.MULTILINE)
    named = {name.strip("* ") for groups in marked for name in "".join(groups).split(",")}
    assert {name for fields in FIELDS.values() for name in fields} - named == set()


def test_every_environment_variable_is_in_the_manual():
    sources = [
        ROOT / "app.py",
        *(p for top in ("solver", "stowroute", "pages") for p in ROOT.glob(f"{top}/**/*.py")),
    ]
    variable = re.compile(r"\bSTOWROUTE_[A-Z_]+")
    used = {name for path in sources for name in variable.findall(path.read_text(encoding="utf-8"))}
    assert "STOWROUTE_HOME" in used
    assert used - set(variable.findall(MANUAL)) == set()


def test_every_benchmark_command_is_documented_and_exists():
    page = (ROOT / "docs/benchmarks.md").read_text(encoding="utf-8")
    written = set(re.findall(r"(?:-m benchmarks\.|^\| `)(\w+\.\w+)", page, re.MULTILINE))
    runnable = {
        f"{path.parent.name}.{path.stem}"
        for path in ROOT.glob("benchmarks/*/*.py")
        if '"__main__"' in path.read_text(encoding="utf-8")
    }
    assert written == runnable
