"""Compile the kernels, or load them from disk, before any clock starts."""

from __future__ import annotations

import threading
from collections.abc import Callable

from solver.compiled.portable import IS_COMPILED
from solver.plan import Progress
from solver.runtime.garbage import without_collection
from solver.warm_up.compilation import Compilation, Step

# Each is a function of `sample_calls` that calls all the entries of the part.
ROUTES, ARRANGING = "warm_up_routes", "warm_up_arranging"
ROUTING_METHODS, FEWEST_TRUCKS = "warm_up_routing_methods", "warm_up_fewest_trucks"

_BEAM = Step("warm_up_beam", "the packer of dense loads", 80)
_STEPS = {  # the longest first
    ROUTES: (
        Step("compile_searches", "the route search", 250),
        Step("warm_up_packing", "the packer", 275),
        _BEAM,
        Step("warm_up_bound", "the proofs", 12),
    ),
    ARRANGING: (Step(ARRANGING, "the packer", 275),),
    ROUTING_METHODS: (Step(ROUTING_METHODS, "the other methods", 300),),
    FEWEST_TRUCKS: (Step("warm_up_loading_methods", "the search for the fewest trucks", 300), _BEAM),
}
_REPORT_SECONDS = 0.2

_starting, _loading = threading.Lock(), threading.Lock()
_compilations: dict[str, Compilation | None] = {}
_ready: set[str] = set()


def prepare(on_progress: Callable[[Progress], None] | None = None, *, everything: bool = False) -> None:
    """Make `solve` ready in this process; with `everything`, also its other methods and `load`.

    Each does so itself when first used, outside its time limit.
    """
    prepare_part(ROUTES, on_progress)
    others = (ROUTING_METHODS, FEWEST_TRUCKS) if everything else ()
    for part in others:
        _compilation_of(part)  # side by side
    for part in others:
        prepare_part(part, on_progress)


def is_compiling(part: str) -> bool:
    """It starts to, if need be."""
    compilation = _compilation_of(part)
    return compilation is not None and not compilation.ends_within(0)


def prepare_part(
    part: str,
    on_progress: Callable[[Progress], None] | None,
    should_stop: Callable[[], bool] = lambda: False,
) -> bool:
    """False if it was told to stop waiting. The compiling then goes on for as long as this process lives."""
    if part in _ready or not IS_COMPILED:
        return True
    while (compilation := _compilation_of(part)) and not compilation.ends_within(_REPORT_SECONDS):
        if on_progress is not None:
            on_progress(compilation.progress)
        if should_stop():
            return False
    with _loading, without_collection():
        from solver.compiled.cache_folder import mark_cached
        from solver.warm_up import sample_calls

        if part not in _ready:
            getattr(sample_calls, part)()  # compiles whatever is not on disk
            for each in (part, ARRANGING) if part == ROUTES else (part,):
                mark_cached(each)
                _ready.add(each)
    return True


def _compilation_of(part: str) -> Compilation | None:
    from solver.compiled.cache_folder import is_cached, is_writable  # reads all the kernels' source

    with _starting:
        if part not in _compilations:
            is_needed = IS_COMPILED and not is_cached(part) and is_writable()
            _compilations[part] = Compilation(_STEPS[part]) if is_needed else None
        return _compilations[part]
