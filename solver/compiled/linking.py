"""Spare inner kernels the linker, the optimiser and the code generator.

Numba makes machine code of every function together with all that it calls, and then again of each caller.
Only that of an entry is ever run, so an inner kernel just keeps its own LLVM module for entries to link.
"""

from __future__ import annotations

from graphlib import TopologicalSorter
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _WithoutEnvironments:
    """A code generator for a library that it never gets."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)

    def set_env(self, name: str, environment: Any) -> None:
        pass


class _InnerLibrary(JITCodeLibrary):  # type: ignore[misc]
    @property
    def codegen(self) -> Any:
        return _WithoutEnvironments(self._codegen)

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self.finalize()
        return 0


class _EntryLibrary(JITCodeLibrary):  # type: ignore[misc]
    _linking_libraries: list[Any]

    def finalize(self) -> None:
        """The linker takes only what is asked for already, so callers come before those that they call."""
        callees, waiting = {}, [self]
        while waiting:
            if (library := waiting.pop()) not in callees:
                is_unlinked = library is self or isinstance(library, _InnerLibrary)
                callees[library] = library._linking_libraries if is_unlinked else []
                waiting += callees[library]
        self._linking_libraries = list(TopologicalSorter(callees).static_order())[-2::-1]
        super().finalize()


class InnerCompiler(Compiler):  # type: ignore[misc]
    """Numba's own compiler, with another library for the code."""

    library: type[JITCodeLibrary] = _InnerLibrary

    def define_pipelines(self) -> Any:
        state = self.state
        state.library = self.library(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        return super().define_pipelines()


class EntryCompiler(InnerCompiler):
    library = _EntryLibrary
