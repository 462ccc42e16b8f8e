"""What a planner can do, as plain functions over a `Workspace`. Pages, the command and tests all call these.

An action takes what its caller saw: an `OpenDraft`, a `Scenario` or a `Stored` document. It writes only what
it changes, and raises `InputError` if it cannot, as when another tab has changed the same field.
"""
