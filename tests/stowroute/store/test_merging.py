from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stowroute.store.merging import ConflictError, differing, merged

KEYS = st.sampled_from("abc")
DOCUMENTS = st.dictionaries(KEYS, st.none() | st.integers(0, 2) | st.dictionaries(KEYS, st.integers(0, 2)))


def test_changes_to_different_fields_are_both_kept():
    seen = {"speed": 50, "pins": {"a": 1, "b": 2}}
    wanted, now = {"speed": 50, "pins": {"b": 2}}, {"speed": 60, "pins": {"a": 1, "b": 2, "c": 3}}
    assert merged(seen, wanted, now) == {"speed": 60, "pins": {"b": 2, "c": 3}}


@pytest.mark.parametrize("now", [{"a": 3}, {}])
def test_two_changes_to_one_field_conflict(now):
    with pytest.raises(ConflictError):
        merged({"a": 1}, {"a": 2}, now)
    assert (merged({"a": 1}, {"a": 2}, now, "now"), merged({"a": 1}, {"a": 2}, now, "wanted")) == (
        now,
        {"a": 2},
    )


@given(DOCUMENTS, DOCUMENTS)
def test_what_differs_is_enough_to_undo_a_change(before, after):
    old, new = differing(before, after)
    assert merged(new, old, after) == before


@given(DOCUMENTS, DOCUMENTS, DOCUMENTS)
def test_it_does_not_matter_which_tab_is_first(seen, one, other):
    outcomes = []
    for first, second in ((one, other), (other, one)):
        with suppress(ConflictError):
            outcomes.append(merged(seen, second, first))
    assert outcomes in ([], outcomes[:1] * 2)
