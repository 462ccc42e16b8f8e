"""Spare inner kernels the optimiser and the code generator, which saves a third of the compilation.

Numba makes machine code of every function together with all that it calls, and then again of each caller.
Only that of an entry is ever run, so an inner kernel just keeps its LLVM module for entries to link.
"""

from __future__ import annotations

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_INTERNALS = ("_optimize_final_module", "_finalize_final_module", "_get_module_for_linking")


class _LinkOnlyLibrary(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # keeps a copy, made before the bodies are disowned
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"
        super()._finalize_final_module()


class InnerCompiler(Compiler):  # type: ignore[misc]
    """Numba's own compiler, should it no longer have the methods that are replaced here."""

    def define_pipelines(self) -> Any:
        if all(hasattr(JITCodeLibrary, name) for name in _INTERNALS):
            state = self.state
            state.library = _LinkOnlyLibrary(state.targetctx.codegen(), state.func_id.func_qualname)
        return super().define_pipelines()
