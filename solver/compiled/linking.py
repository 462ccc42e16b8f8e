"""Spare inner kernels the linker, the optimiser and the code generator, which halves the compilation.

Numba makes machine code of every function together with all that it calls, and then again of each caller.
Only that of an entry is ever run, so an inner kernel just keeps its own LLVM module for entries to link.
"""

from __future__ import annotations

from graphlib import TopologicalSorter
from typing import Any

from llvmlite import binding as llvm
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_INTERNALS = ("_optimize_functions", "_optimize_final_module", "_get_module_for_linking", "finalize")
_IDLE_PASSES = ("InlineClosureLikes", "NopythonRewrites")  # kernels have no closures or array expressions


class _WithoutEnvironments:
    """A code generator for a library that it never gets."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)

    def set_env(self, name: str, environment: Any) -> None:
        pass


class _Library(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in (function for function in module.functions if not function.is_declaration):
            passes, builder = self._codegen._function_pass_manager()
            passes.run(function, builder)


class _InnerLibrary(_Library):
    @property
    def codegen(self) -> Any:
        return _WithoutEnvironments(self._codegen)

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self.finalize()
        return 0


class _EntryLibrary(_Library):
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

    def _optimize_final_module(self) -> None:
        """In one pass, as kernels keep no reference counts. Their loops are too short to unroll."""
        options = llvm.create_pipeline_tuning_options(speed_level=2)
        options.loop_vectorization = options.slp_vectorization = options.loop_unrolling = False
        builder = llvm.create_pass_builder(self._codegen._tm, options)
        builder.getModulePassManager().run(self._final_module, builder)


class InnerCompiler(Compiler):  # type: ignore[misc]
    """Numba's own compiler, should it no longer have the methods that are replaced here."""

    library: type[_Library] = _InnerLibrary

    def define_pipelines(self) -> Any:
        if all(hasattr(JITCodeLibrary, name) for name in _INTERNALS):
            state = self.state
            state.library = self.library(state.targetctx.codegen(), state.func_id.func_qualname)
            state.library.enable_object_caching()
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [each for each in pipeline.passes if each[0].__name__ not in _IDLE_PASSES]
        pipeline.finalize()
        return [pipeline]


class EntryCompiler(InnerCompiler):
    library = _EntryLibrary
