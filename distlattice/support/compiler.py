"""How numba compiles a kernel, or loads it from its cache on disk. Only this module imports numba.

It uses three names that numba does not document: the option ``_nrt``, and a dispatcher's ``compile`` and
``_cache``, with the runtime's ``rtsys``. The contributors' guide has what each gains.
"""

import logging
import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cache, partial
from typing import Any

import numba
from llvmlite import ir
from numba.core.event import Listener, install_listener
from numba.core.runtime import rtsys
from numba.extending import intrinsic, overload, register_jitable

from .instructions import bits_below, copy_bytes, lowest_bit
from .kernel_cache import sealed
from .stopping import aside

Function = Callable[..., Any]
NOTICE_AFTER = 0.5  # seconds of compiling
FALSE = ir.IntType(1)(0)  # for the flags of LLVM's instructions

_lock = threading.RLock()


def compiled(
    function: Function,
    args: tuple[Any, ...],
    subroutines: list[Function],
    lean: bool,
    fixed: bool,
    fused: bool,
) -> Function:
    """Compile a kernel for these arguments. First teach numba the ``subroutines``, and empty that list."""
    if numba.config.DISABLE_JIT:
        return function
    with _lock:
        while subroutines:
            register_jitable(forceinline=True, error_model="numpy")(subroutines.pop())
    fastmath = {"contract"} if fused else False
    jit = partial(numba.njit, function, nogil=True, error_model="numpy", _nrt=not lean, fastmath=fastmath)
    try:
        dispatcher = jit(cache=True)
    except RuntimeError:  # no folder for the cache is writable
        dispatcher = jit()
    else:
        _load_lightly(dispatcher._cache)
    build = partial(_build, function, dispatcher.compile, dispatcher._cache.cache_path)
    # numba calls this for each new set of types. On the main thread, its callbacks would swallow Ctrl-C.
    dispatcher.compile = lambda types: aside(partial(build, types))
    unchecked = build(tuple(map(numba.typeof, args)))
    return unchecked if fixed else dispatcher


def _build(
    function: Function, compile_for: Callable[[Any], Function], folder: str | None, types: Any
) -> Function:
    """Load or compile one version of a kernel. ``folder`` holds its cache, if it has one."""
    later = "later runs reuse them" if folder else "set NUMBA_CACHE_DIR to a writable folder to keep them"
    notice = _Notice(f"compiling the loops for this job; {later}")
    with _lock, sealed(folder, function) if folder else nullcontext():
        with install_listener("numba:compile", notice), suppress(OSError):  # the disk may be full
            compile_for(types)
        return compile_for(types)


def _load_lightly(kernel_cache: Any) -> None:
    """Let a kernel load from its cache without starting the compiler.

    Before it looks in the cache, numba imports all that it can compile, with SciPy's linear algebra. That
    takes as long as ``import numba``, and cached code needs only the runtime.
    """

    def load_overload(types: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with suppress(OSError):  # then it is compiled
            return kernel_cache._load_overload(types, context)

    kernel_cache.load_overload = load_overload


class _Notice(Listener):  # type: ignore[misc]
    """Tells the user of a compilation that lasts. It hears nothing of a load from the cache."""

    def __init__(self, message: str) -> None:
        self.timer = threading.Timer(NOTICE_AFTER, _say_once, [message])
        self.depth = 0  # a kernel's subroutines are compiled within its own compilation

    def on_start(self, _: object) -> None:
        self.depth += 1
        if self.timer.ident is None:
            self.timer.start()

    def on_end(self, _: object) -> None:
        self.depth -= 1
        if not self.depth:
            self.timer.cancel()


@cache
def _say_once(message: str) -> None:
    logging.getLogger("distlattice").warning("distlattice: %s", message)


# The compiled forms of `instructions`.


@intrinsic  # type: ignore[untyped-decorator]
def _trailing_zeros(_: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], FALSE)

    return word(word), emit


@intrinsic  # type: ignore[untyped-decorator]
def _memcpy(_: Any, target: Any, to: Any, source: Any, start: Any, size: Any) -> Any:
    """Do ``copy_bytes`` between two pointers."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        target, to, source, start, size = values
        memcpy = builder.module.declare_intrinsic("llvm.memcpy", [target.type, source.type, size.type])
        builder.call(memcpy, [builder.gep(target, [to]), builder.gep(source, [start]), size, FALSE])

    pointer = numba.types.voidptr
    return numba.void(pointer, numba.intp, pointer, numba.intp, numba.intp), emit


@intrinsic  # type: ignore[untyped-decorator]
def _compare_vectors(_: Any, one: Any, other: Any, start: Any) -> Any:
    """Do ``bits_below`` between two pointers."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        *pointers, start = values
        offset = builder.add(start, start)  # in bytes
        vector = ir.VectorType(ir.IntType(16), 64).as_pointer()
        places = (builder.bitcast(builder.gep(pointer, [offset]), vector) for pointer in pointers)
        is_less = builder.icmp_unsigned("<", *(builder.load(place, align=2) for place in places))
        return builder.bitcast(is_less, ir.IntType(64))

    pointer = numba.types.voidptr
    return numba.uint64(pointer, pointer, numba.intp), emit


@overload(bits_below, strict=False, jit_options={"forceinline": True})  # type: ignore[untyped-decorator]
def _compiled_bits_below(one: Any, other: Any, start: Any) -> Function:
    def compare(one: Any, other: Any, start: Any) -> Any:
        _ = one[start + 63], other[start + 63]  # for NUMBA_BOUNDSCHECK alone
        return _compare_vectors(one.ctypes, other.ctypes, start)

    return compare


@overload(lowest_bit, strict=False, jit_options={"forceinline": True})  # type: ignore[untyped-decorator]
def _compiled_lowest_bit(word: Any) -> Function:
    return lambda word: _trailing_zeros(word)


@overload(copy_bytes, strict=False, jit_options={"forceinline": True})  # type: ignore[untyped-decorator]
def _compiled_copy_bytes(target: Any, to: Any, source: Any, start: Any, size: Any) -> Function:
    def copy(target: Any, to: Any, source: Any, start: Any, size: Any) -> None:
        last = numba.intp(size) - 1
        _ = target[numba.intp(to) + last], source[numba.intp(start) + last]  # for NUMBA_BOUNDSCHECK alone
        _memcpy(target.ctypes, to, source.ctypes, start, size)

    return copy
