"""numba's compiler, cut down to what the kernel needs. All that relies on numba's inner workings is here.

Left to itself, numba optimises every small helper and makes machine code of it, and does so again for each constant
that it is called with. Here a helper is only translated, once for each set of types, and optimised in its callers.
"""

import contextlib
import copy
import ctypes
import functools
import pickle
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import binding, ir
from numba.core import caching, ccallback, codegen, compiler, lowering, typed_passes, untyped_passes
from numba.core.compiler_machinery import LoweringPass, PassManager, register_pass
from numba.core.imputils import lower_builtin
from numba.core.registry import cpu_target
from numba.core.typing import templates

from sim.kernel.machine.cache import cache_folder

Function = Callable[..., Any]

# Kernels allocate nothing, so reference counting (_nrt) is pure cost.
_OPTIONS = {"nopython": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def for_python(function: Function) -> Any:
    """A function that is compiled, or loaded, when it is first called."""
    return _cached(numba.jit(function, nogil=True, pipeline_class=_Pipeline, **_OPTIONS), function)


def for_linking(function: Function, signature: Any) -> Any:
    """Compile or load a function now. Its code is at the result's `address` for as long as that is kept."""
    options = _OPTIONS | {"forceinline": True, "no_cfunc_wrapper": False}
    code = ccallback.CFunc(function, (signature.args, signature.return_type), {}, options, _Pipeline)
    _cached(code, function).compile()
    return code


def call_inline(function: Function) -> None:
    """Have compiled code copy a function wherever it calls it."""

    @functools.cache
    def translated(given: tuple[Any, ...]) -> Any:
        flags, context = compiler.Flags(), cpu_target.target_context
        cpu_target.options.parse_as_flags(flags, _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True})
        flags.no_compile = True
        library = _Unoptimised(context.codegen(), function.__name__)
        return _Pipeline(context.typing_context, context, library, given, None, flags, {}).compile_extra(function)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        helper = translated(signature.args)
        context.add_linking_libs([helper.library])
        return _call(context, builder, helper.fndesc, arguments)

    _register(function, lambda given: translated(tuple(map(numba.types.unliteral, given))).signature, generate)


def call_through(pointer: ctypes.c_void_p, function: Function, signature: Any) -> None:
    """Have compiled code call whatever the pointer then points to, wherever it calls the function."""
    name = f"{function.__module__}.{function.__qualname__}"
    binding.add_symbol(name, ctypes.addressof(pointer))

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        kind = _c_type(context, signature.return_type, signature.args).as_pointer()
        symbol = builder.module.globals.get(name) or ir.GlobalVariable(builder.module, kind, name)
        return builder.call(builder.load(symbol), arguments, attrs=("nounwind",))

    resolve = cpu_target.typing_context.resolve_overload
    _register(function, lambda given: resolve(name, [signature], given, {}), generate)


def _register(function: Function, signature_for: Function, generate: Function) -> None:
    class Typing(templates.AbstractTemplate):
        key = function

        def generic(self, given: Any, keywords: Any) -> Any:
            return signature_for(given)

    templates.infer_global(function, numba.types.Function(Typing))
    lower_builtin(function, numba.types.VarArg(numba.types.Any))(generate)


def _c_type(context: Any, result: Any, parameters: Any) -> Any:
    return ir.FunctionType(context.get_value_type(result), map(context.get_value_type, parameters))


def _call(context: Any, builder: Any, callee: Any, arguments: Any) -> Any:
    """By numba's convention, but with no test for an error, since no helper raises one."""
    function = context.declare_function(builder.module, callee)
    return context.call_conv.call_function(builder, function, callee.restype, callee.argtypes, arguments)[1]


class _Lower(lowering.Lower):
    def create_cfunc_wrapper(self) -> None:
        """An entry by C's convention, which becomes the function itself. numba's own would cost a second call."""
        inner, module = self.fndesc, self.context.create_module("entry")
        entry = ir.Function(module, _c_type(self.context, inner.restype, inner.argtypes), inner.llvm_cfunc_wrapper_name)
        builder = ir.IRBuilder(entry.append_basic_block())
        builder.ret(_call(self.context, builder, inner, entry.args))
        self.library.add_ir_module(module)
        self.library.get_function(inner.llvm_func_name).linkage = "internal"


class _Lowering(typed_passes.NativeLowering):
    lowering_class = _Lower


@functools.cache
def _remembering() -> Any:
    """numba's typing, which would work out the type of each `+` afresh, and several times in each function."""
    context = cpu_target.typing_context
    resolved = functools.cache(lambda callee, *given, **named: context.resolve_function_type(callee, given, named))
    view = copy.copy(context)
    view.resolve_function_type = lambda callee, given, named: resolved(callee, *given, **dict(named))
    return view


@register_pass(mutates_CFG=True, analysis_only=False)
class _Passes(LoweringPass):
    """Those that code needs if it has no closures, exceptions or array expressions. Run as one, they are not logged."""

    _name = "tileproof"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        state.typingctx = _remembering()
        for each in (
            untyped_passes.TranslateByteCode,
            untyped_passes.FixupArgs,
            untyped_passes.IRProcessing,
            untyped_passes.GenericRewrites,
            untyped_passes.ReconstructSSA,
            typed_passes.NopythonTypeInference,
            typed_passes.PreLowerStripPhis,
            _Lowering,
            typed_passes.NoPythonBackend,
        ):
            each().run_pass(state)
        return True


class _Pipeline(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        manager = PassManager("kernel")
        manager.add_pass(_Passes)
        manager.finalize()
        return [manager]


class _Unoptimised(codegen.JITCodeLibrary):
    """Code that is only ever linked into other code."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Cache(caching.FunctionCache):
    """A file that is empty or cut short is a miss, and a full disk only costs the cache."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        """numba's own would first import all that it can compile, which takes longer than loading the kernel."""
        try:
            return self._load_overload(signature, context)
        except (EOFError, pickle.UnpicklingError, OSError):
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with contextlib.suppress(EOFError, pickle.UnpicklingError, OSError):
            super().save_overload(signature, code)


def _cached(code: Any, function: Function) -> Any:
    """Keep a function's code in our folder, which the caller's own numba code must not inherit."""
    if folder := cache_folder():
        before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            with contextlib.suppress(RuntimeError, OSError):  # the folder can no longer be written
                code._cache = _Cache(function)
        finally:
            numba.config.CACHE_DIR = before
    return code
