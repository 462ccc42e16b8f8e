"""Choose when a truck leaves and where its driver rests.

The search calls this code compiled, on a `Walk`, and the timetable as Python, on a `plain_walk`:

    begin(walk, ...)
    add_task(walk, ...)                 for each stop, for reloading between trips, and for the end
    choose_departure(walk, ...)
    walk.best

`departure.py` says which departures are tried. `walking.py` follows a whole range of them at once, as
`ways.py` describes, and `rests.py` says where a way branches for a rest.
"""
