"""Kernels: loops over arrays that numba compiles once they have enough work.

Importing numba takes longer than a small region's whole lattice. So a kernel runs as ordinary Python at
first, and the lines that it runs are counted. A call that uses up the allowance of lines is undone, and run
again compiled. So a kernel need not say how much work it has, but it must change nothing except the arrays
among its arguments.

Compiled code ignores Ctrl-C: keep each call well under a second. The compiler would swallow Ctrl-C in its
callbacks, so it runs on a thread of its own.
"""

import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cache, partial, wraps
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from .collector import uncollected
from .kernel_cache import load_lightly, sealed
from .metering import Metered
from .private_names import private, say_once
from .stopping import aside

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])

INTERPRETED = 350_000  # lines allowed to all kernels together. They take about half of numba's start-up.
OWN_SHARE = 10  # after that, each kernel may still run a tenth as many, since it may have to be compiled
STARTING = 2**14  # objects, at least, that numba makes as it starts, and never frees

_lock = threading.RLock()
_subroutines: list[Callable[..., Any]] = []
_interpreted = 0  # lines interpreted so far. Once numba is loaded, the shared allowance counts as used up.


def kernel(function: F, allocates: bool = True, fixed: bool = False) -> F:
    """Run ``function`` interpreted at first, and compiled, without the GIL, from then on."""
    compiled: Callable[..., Any] | None = None
    metered, own = Metered(function), 0  # `own` counts the lines that this kernel has interpreted

    def prepare(args: tuple[Any, ...]) -> None:
        nonlocal compiled
        with _lock, uncollected(STARTING):
            compiled = compiled or _compile(function, args, allocates, fixed)

    @wraps(function)
    def call(*args: Any) -> Any:
        global _interpreted
        nonlocal own
        if compiled is not None:
            try:
                return compiled(*args)
            except SystemError as error:
                raise _unwrapped(error) from None
        tried = metered.attempt(args, max(INTERPRETED - _interpreted, INTERPRETED // OWN_SHARE - own))
        own += tried.lines
        _interpreted += tried.lines if tried.finished else INTERPRETED
        if tried.finished:
            return tried.result
        aside(partial(prepare, args))
        return call(*args)

    return cast(F, call)


def lean_kernel(function: F) -> F:
    """Make a kernel of a function that allocates no array.

    It is compiled without reference counts, which would cost time at each use of a tuple of arrays.
    """
    return kernel(function, allocates=False)


def fixed_kernel(function: F) -> F:
    """Make a lean kernel that skips numba's check of the argument types, for many short calls.

    The arguments must have the same types and layouts in every call.
    """
    return kernel(function, allocates=False, fixed=True)


def subroutine(function: F) -> F:
    """Let kernels call ``function``. Keep both in one file: numba's cache watches only the kernel's."""
    _subroutines.append(function)
    return function


def copy_bytes(target: Array, to: int, source: Array, start: int, size: int) -> None:
    """Copy bytes between places that do not overlap.

    Compiled, this is C's ``memcpy``, which for a small constant size is one load and one store.
    """
    target[to : to + size] = source[start : start + size]


def lowest_bit(word: Any) -> int:
    """The place of the lowest 1 in an unsigned word. Compiled, this is one instruction."""
    return (int(word) & -int(word)).bit_length() - 1


def _unwrapped(error: BaseException) -> BaseException:
    """Return the error that numba has wrapped in a ``SystemError``.

    numba wraps what a signal's handler raises while a kernel is returning an array.
    """
    return _unwrapped(error.__cause__) if isinstance(error, SystemError) and error.__cause__ else error


def _compile(function: Callable[..., Any], args: tuple[Any, ...], allocates: bool, fixed: bool) -> Any:
    import numba

    if getattr(numba.config, "DISABLE_JIT", False):
        return function
    _teach_instructions()
    inlined = _if_known("forceinline", True)
    while _subroutines:
        numba.extending.register_jitable(**inlined, error_model="numpy")(_subroutines.pop())
    options = {"nogil": True, "error_model": "numpy"}  # zero checks stop vectorizing
    compiled, folder = _cached(partial(numba.njit, function, **options, **_if_known("_nrt", allocates)))
    build = partial(_build, function, compiled.compile, folder)
    compiled.compile = lambda types: aside(partial(build, types))  # numba calls it for each new set of types
    entry = build(tuple(map(numba.typeof, args)))
    return entry if fixed and callable(entry) else compiled


def _cached(jit: Callable[..., Any]) -> tuple[Any, str | None]:
    """Return numba's function and the folder of its cache on disk.

    If no folder is writable, or its name cannot be found for ``sealed``, there is no cache and the name is
    None.
    """
    with suppress(RuntimeError):  # no cache folder is writable
        compiled = jit(cache=True)
        if folder := private(compiled, "stats.cache_path"):
            load_lightly(compiled)
            return compiled, folder
    return jit(), None


def _if_known(option: str, value: bool) -> dict[str, Any]:
    """Return a private option of numba's compiler as a keyword, or no keyword if this version lacks it."""
    return {} if private("numba.core.cpu", f"CPUTargetOptions.{option}") is None else {option: value}


def _build(
    function: Callable[..., Any], compile_for: Callable[[Any], Any], folder: str | None, types: Any
) -> Any:
    later = "later runs reuse them" if folder else "set NUMBA_CACHE_DIR to a writable folder to keep them"
    notice = threading.Timer(0.5, say_once, [f"compiling the loops for this job; {later}"])
    with _lock, sealed(folder, function) if folder else nullcontext():
        try:
            with _started_by_compiler(notice), suppress(OSError):  # the disk may be full
                compile_for(types)
            return compile_for(types)
        finally:
            notice.cancel()


def _started_by_compiler(notice: threading.Timer) -> Any:
    """Make a context in which a real compilation starts the timer, and a load from the cache does not."""
    if not private("numba.core.event", "Listener", "install_listener"):
        return nullcontext()
    from numba.core.event import Listener, install_listener

    class Watch(Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            if notice.ident is None:
                notice.start()

        def on_end(self, _: object) -> None:
            pass

    return install_listener("numba:compile", Watch())


@cache
def _teach_instructions() -> None:
    """Give numba the compiled forms of ``lowest_bit`` and ``copy_bytes``: instructions, or else loops."""
    from numba.extending import overload

    zeros, move = private("numba.cpython.unsafe.numbers", "trailing_zeros"), _memcpy()

    def copy_by_move(target: Array, to: int, source: Array, start: int, size: int) -> None:
        move(target, to, source, start, size)

    find = _lowest_bit_by_loop if zeros is None else lambda word: zeros(word)
    copy = _copy_bytes_by_loop if move is None else copy_by_move
    teach = partial(overload, strict=False, jit_options=_if_known("forceinline", True))
    teach(lowest_bit)(lambda word: find)
    teach(copy_bytes)(lambda target, to, source, start, size: copy)


def _lowest_bit_by_loop(word: Any) -> Any:
    place = np.uint64(0)
    while place < 64 and not np.uint64(word) >> place & np.uint64(1):
        place += np.uint64(1)
    return place


def _copy_bytes_by_loop(target: Array, to: int, source: Array, start: int, size: int) -> None:
    for i in range(size):
        target[np.intp(to) + i] = source[np.intp(start) + i]


def _memcpy() -> Any:
    """Make ``copy_bytes`` as the compiler's own ``memcpy``, or give None if numba lacks the means."""
    if not private("numba.core.cgutils", "raw_memcpy", "intp_t", "do_boundscheck"):
        return None
    if not private("numba.core.base", "BaseContext.make_array", "BaseContext.enable_boundscheck"):
        return None
    import numba
    from numba.core.cgutils import do_boundscheck, intp_t, raw_memcpy

    def typed(_: Any, target: Any, to: Any, source: Any, start: Any, size: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
            def address(at: int) -> Any:
                array = context.make_array(signature.args[at])(context, builder, values[at])
                if context.enable_boundscheck:
                    stop = builder.add(values[at + 1], values[4])
                    for place in values[at + 1], builder.sub(stop, intp_t(1)):
                        do_boundscheck(context, builder, place, array.nitems)
                return builder.gep(array.data, [values[at + 1]])

            raw_memcpy(builder, address(0), address(2), values[4], 1)

        return numba.void(target, numba.intp, source, numba.intp, numba.intp), emit

    return numba.extending.intrinsic(typed)
