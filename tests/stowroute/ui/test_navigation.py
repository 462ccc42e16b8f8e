import ast

from stowroute.common.paths import APP_ROOT


def test_no_timed_fragment_switches_page_from_the_server():
    """See `navigation.lead_to`."""
    timed = [
        node
        for path in (APP_ROOT / "stowroute" / "ui").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef)
        and any("run_every" in ast.unparse(d) for d in node.decorator_list)
    ]
    assert timed
    assert [node.name for node in timed if "switch_page" in ast.unparse(node)] == []
