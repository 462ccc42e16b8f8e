"""A planner's tab, without Streamlit. It acts on what it last drew, however old that is."""

from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import replace
from io import StringIO

from stowroute.actions import answers, days, planning, trucks, uploads
from stowroute.actions.open_draft import open_draft
from stowroute.actions.reading import Reader
from stowroute.actions.remembering import remember
from stowroute.cli import main
from stowroute.common.result import Settings
from stowroute.reading.choices import Upload
from stowroute.reading.files.sheets import Row
from stowroute.store import Workspace
from stowroute.store.drafts import ORDERS
from stowroute.store.firm import Trucks

BRIEF = Settings(time_limit=0.05, threads=1)
MONDAY, TUESDAY = "2036-12-22", "2036-12-23"
PLACES = {"Ash": "20,0", "Birch": "40,0", "Cedar": "-40,0", "Dale": "0,30"}
TRUCKS = (
    "Vehicle,Driver,Length,Width,Height,Shift start,Shift end,Fixed cost\n"
    "Red,Ann,400,200,200,8:00,18:00,100\nBlue,Bob,400,200,200,8:00,18:00,100\n"
)


def orders(*dates, customers=("Ash", "Birch", "Dale")):
    """Cedar can be served only first thing, so its order moves the others."""
    hours = {"Cedar": "8:00-9:00"}
    lines = [
        f"{name},{name[0]}{date[-2:]},{PLACES[name]},{date},crate,1,60,60,80,40,30,{hours.get(name, '')}"
        for date in dates
        for name in customers
    ]
    header = "Customer,Order,X,Y,Date,Item,Quantity,Length,Width,Height,Weight (kg),Service minutes,Window"
    return "\n".join([header, *lines])


class InlineQueue:
    """Does each job at once, in this process."""

    def submit(self, job):
        job.result = job.task(job.on_report, lambda: False)
        job.on_end(job)
        job.ended.set()
        return job


class Tab:
    def __init__(self, workspace=None, name=None, kind=ORDERS):
        self.workspace, self.reader = workspace or Workspace(), Reader()
        name = name or next(iter(self.workspace.own_drafts(kind)), f"{kind}none.own")
        self.draw(open_draft(self.workspace, name, self.workspace.draft(name).value.choices.date))

    def draw(self, seen=None):
        self.seen = seen or self.seen.now()
        self.reading = self.reader.read(self.seen)
        self.problem = self.reading.problem
        return self

    def do(self, action, *arguments):
        try:
            action(self.seen, *arguments)
        finally:
            self.draw()
        return self

    def upload(self, **files):
        self.draw(
            uploads.upload(self.seen, [Upload(f"{name}.csv", text.encode()) for name, text in files.items()])
        )
        if any(question.option == "depot" for question in self.reading.findings.questions):
            self.answer("depot", "0,0")
        return self

    def answer(self, option, value, key=""):
        return self.do(answers.answer, (option, key, value))

    def choose(self, date):
        return self.draw(answers.choose_date(self.seen, date))

    @property
    def trucks(self):
        return trucks.shown_trucks(self.seen, trucks.source_of(self.seen, self.reading))

    def set_trucks(self, wanted):
        return self.do(trucks.edit_trucks, trucks.source_of(self.seen, self.reading), self.trucks, wanted)

    def edit_truck(self, which, **changes):
        return self.set_trucks(
            Trucks(tuple(replace(t, **changes) if t.name == which else t for t in self.trucks.fleet))
        )

    def truck(self, name):
        return next(truck for truck in self.problem.fleet if truck.name == name)

    def grid(self, source="orders.csv"):
        written = (grid for _, grids in self.reading.files for grid in grids if grid.source == source)
        return self.seen.edits.get(source) or next(written)

    def edit_cell(self, number, header, text, source="orders.csv"):
        grid = self.grid(source)
        rows = [
            Row(
                row.number,
                [
                    text if (row.number, h) == (number, header) else c
                    for h, c in zip(grid.headers, row.cells, strict=True)
                ],
            )
            for row in grid.rows
        ]
        return self.do(answers.edit_table, grid, replace(grid, rows=rows))

    def keep_at_home(self, *names):
        return self.do(days.set_off_road, self.problem, self.reading.choices.off_road, names)

    @property
    def at_home(self):
        return [truck.name for truck in self.problem.fleet if not truck.available]

    def plan_this_day(self):
        return self.do(remember, self.reading)

    def solve(self, settings=BRIEF, **keywords):
        solving = planning.solve_draft(
            self.seen, self.reading, InlineQueue(), "Day", self.problem, settings, **keywords
        )
        self.draw()
        return self.workspace.scenarios.get(solving.id)


def night_run(workspace, text, *options, seconds=BRIEF.time_limit):
    """Returns its scenario and all that it printed. The command finds the workspace by STOWROUTE_HOME."""
    workspace.folder.mkdir(parents=True, exist_ok=True)
    (workspace.folder / "orders.csv").write_text(text)
    (workspace.folder / "trucks.csv").write_text(TRUCKS)
    arguments = [
        workspace.folder / "orders.csv",
        "--fleet",
        workspace.folder / "trucks.csv",
        "--depot",
        "0,0",
    ]
    arguments += ["--threads", 1, "--time-limit", seconds, "--save", "Night", *options]
    with redirect_stdout(said := StringIO()), redirect_stderr(said), suppress(SystemExit):
        main(["solve", *map(str, arguments)])
    assert "Saved in the app" in said.getvalue()
    return workspace.scenarios.all()[0], said.getvalue()
