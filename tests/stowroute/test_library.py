import subprocess
import sys
from dataclasses import replace

import pandas as pd
import pytest

import solver
import stowroute
from stowroute.common.paths import DATA_DIR
from tests.stowroute.samples import day

CUSTOMERS, ITEMS, FLEET = (
    DATA_DIR / "appliances" / f"{name}.csv" for name in ("customers", "items", "fleet")
)
ORDERS = {"customer_id": ["A"], "x": 3, "y": 4, "length": 120, "width": 80, "height": 100, "weight": 1.125}
pytestmark = pytest.mark.filterwarnings("ignore::stowroute.InputWarning")


def test_dataframes_read_as_their_files_do():
    frames = pd.read_csv(CUSTOMERS, index_col="customer_id"), pd.read_csv(ITEMS).convert_dtypes()
    from_frames = stowroute.read(*frames, fleet=pd.read_csv(FLEET))
    assert replace(from_frames, name="") == stowroute.read(CUSTOMERS, str(ITEMS), fleet=FLEET)


def test_keywords_answer_what_the_command_asks_with_options():
    orders = pd.DataFrame(ORDERS)
    with pytest.raises(stowroute.InputError, match='depot="X,Y"'):
        stowroute.read(orders)
    matrix = pd.DataFrame([[0, 7], [9, 0]], index=["Depot", "A"], columns=["Depot", "A"])
    problem = stowroute.read(orders, depot=(0, 0), fleet="van", matrix=matrix, size_unit="mm")
    (item,) = problem.customers[0].items
    assert (item.length, item.weight, problem.fleet[0].name) == (120, 1.125, "Van")
    assert stowroute.build_truck(problem, "Van", ["A"], []).distance == 16
    with pytest.raises(stowroute.InputError, match="size_unit takes"):
        stowroute.read(orders, size_unit="cubits")


def test_an_error_lists_file_row_column_and_remedy(tmp_path):
    (path := tmp_path / "boxes.csv").write_text("length,width,height\n1,1,1\nlong,1,-1\n")
    with pytest.raises(stowroute.InputError) as refusal:
        stowroute.read(path, routed=False)
    assert [(each.file, each.row, each.column, each.remedy) for each in refusal.value.findings] == [
        (str(path), 3, "length", "Enter one like 12 or 12.5."),
        (str(path), 3, "height", "Enter the measured size."),
    ]


def test_warnings_are_issued_or_handed_over():
    orders, heard = pd.DataFrame(ORDERS | {"colour": "red"}), []
    with pytest.warns(stowroute.InputWarning) as issued:
        stowroute.read(orders, routed=False)
    stowroute.read(orders, routed=False, on_warning=heard.append)
    assert [warning.message.finding for warning in issued] == heard
    assert any("colour" in finding.message for finding in heard)


def test_a_written_plan_opens_and_a_broken_one_is_not_written(tmp_path):
    result = day()
    stowroute.write(result.problem, result.plan, tmp_path / "plan.json")
    assert stowroute.open_plan(tmp_path / "plan.json") == (result.problem, result.plan)
    with pytest.raises(stowroute.InputError, match="breaks its rules"):
        stowroute.write(result.problem, replace(result.plan, unserved=()), tmp_path / "broken.pdf")
    assert not (tmp_path / "broken.pdf").exists()


def test_it_offers_the_solver_and_leaves_streamlit_out():
    assert all(getattr(stowroute, name) is getattr(solver, name) for name in solver.__all__)
    assert set(solver.__all__) < set(stowroute.__all__)
    program = "import stowroute, sys; print({'streamlit', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"
