from dataclasses import replace

import pytest

from solver import Travel, promise_slots
from stowroute.common.errors import InputError
from stowroute.scenarios.promised_slots import promised_for
from stowroute.scenarios.what_if import require_lockable
from stowroute.store import Store
from tests.stowroute.samples import swap_day

BASE = swap_day()
PROMISED = replace(BASE, plan=promise_slots(BASE.problem, BASE.plan, 30))


def dated(date):
    return replace(BASE.problem, customers=tuple(replace(c, date=date) for c in BASE.problem.customers))


def test_todays_slots_are_found_after_tomorrows_are_promised():
    today, tomorrow = (
        Store().add(date, dated(date), BASE.settings, PROMISED.plan) for date in ("2026-11-02", "2026-11-03")
    )
    Store().add("Without slots", dated("2026-11-02"), BASE.settings, BASE.plan)
    assert promised_for(Store(), dated("2026-11-02")).id == today.id
    assert promised_for(Store(), dated("2026-11-03")).id == tomorrow.id
    assert promised_for(Store(), dated("2026-11-04")) is None


def test_a_lock_that_would_break_a_slot_is_refused_before_the_solve():
    slower = replace(BASE.problem, travel=Travel(speed=20))
    require_lockable(BASE, slower, [0])
    require_lockable(PROMISED, BASE.problem, [0])
    with pytest.raises(InputError, match=r"keep its promised slots.*Lee"):
        require_lockable(PROMISED, slower, [0])
