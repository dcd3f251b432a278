"""How numba compiles a part of a kernel: as far as LLVM's code, and no further.

Left to itself, numba optimises each function together with all that it calls and turns it into
machine code, at every level of the calls. A part only ever runs inside a kernel, so that work is
lost, and it is more than a third of the time to compile.
"""

from types import SimpleNamespace
from typing import Any

from llvmlite import ir
from numba.core import codegen, compiler


class _LinkOnly(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Code that other code links in. It has no address, and so no environment to fill in."""

    codegen = SimpleNamespace(set_env=lambda *_: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _Rolled(_LinkOnly):
    def add_ir_module(self, module: Any) -> None:
        """Any branch may close a loop, and LLVM reads the hints from those that do."""
        hints = [
            ["llvm.loop.unroll.runtime.disable"],
            ["llvm.loop.isvectorized", ir.IntType(32)(1)],
        ]
        nodes = [*map(module.add_metadata, hints)]
        for function in module.functions:
            for block in function.blocks:
                if isinstance(block.terminator, ir.Branch | ir.ConditionalBranch):
                    loop = ir.MDValue(module, nodes, name=str(len(module.metadata)))
                    loop.operands = (loop, *nodes)  # it must name itself first
                    block.terminator.set_metadata("llvm.loop", loop)
        super().add_ir_module(module)


class PartCompiler(compiler.Compiler):  # type: ignore[misc]
    library = _LinkOnly

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.state.library = self.library(self.state.targetctx.codegen(), "part")


class RolledCompiler(PartCompiler):
    library = _Rolled
