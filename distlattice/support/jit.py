"""Kernels: loops over arrays that numba compiles once they have enough work.

Importing numba takes longer than a small region's whole lattice, so a kernel runs as ordinary Python at
first, and its lines are counted. A call that uses up the allowance is undone and run again compiled. So a
kernel may have no effect but on its arguments' arrays, and need not say how much work it has.
Compiled code ignores Ctrl-C: keep each call well under a second. The compiler would swallow Ctrl-C in its
callbacks, so it runs on a thread of its own.
"""

import logging
import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cache, partial, wraps
from typing import Any, TypeVar, cast

from numpy.typing import NDArray

from .collector import uncollected
from .kernel_cache import load_lightly, sealed
from .metering import Metered
from .stopping import aside

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])

INTERPRETED = 350_000  # lines of all kernels together, which take about half as long as numba does to start
OWN_SHARE = 10  # after that each has a tenth as many of its own, since it may have to be compiled
STARTING = 2**14  # objects, at least, that numba makes as it starts, and never frees
CHUNK = 32  # bytes that `copy_chunk` moves: one vector register

_lock = threading.RLock()
_subroutines: list[Callable[..., Any]] = []
_interpreted = 0  # lines so far. Once numba is loaded they count as used up.


def kernel(function: F, allocates: bool = True, fixed: bool = False) -> F:
    """Run ``function`` interpreted at first, and compiled, without the GIL, from then on."""
    compiled: Callable[..., Any] | None = None
    metered, own = Metered(function), 0  # its lines so far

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
    """A kernel that makes no array. It counts no references, which would cost at each use of a tuple."""
    return kernel(function, allocates=False)


def fixed_kernel(function: F) -> F:
    """A lean kernel for many short calls, whose arguments have the same types and layouts in all of them."""
    return kernel(function, allocates=False, fixed=True)


def subroutine(function: F) -> F:
    """Let kernels call ``function``. Keep both in one file: numba's cache watches only the kernel's."""
    _subroutines.append(function)
    return function


def copy_chunk(target: Array, to: int, source: Array, start: int) -> None:
    """Copy ``CHUNK`` bytes. Compiled, this is one load and one store."""
    target[to : to + CHUNK] = source[start : start + CHUNK]


def lowest_bit(word: Any) -> int:
    """The place of the lowest 1 in an unsigned word. Compiled, this is one instruction."""
    return (int(word) & -int(word)).bit_length() - 1


def _unwrapped(error: BaseException) -> BaseException:
    """Find what a signal's handler raised while a kernel returned an array, which numba wraps."""
    return _unwrapped(error.__cause__) if isinstance(error, SystemError) and error.__cause__ else error


def _compile(function: Callable[..., Any], args: tuple[Any, ...], allocates: bool, fixed: bool) -> Any:
    import numba

    if numba.config.DISABLE_JIT:
        return function
    _teach_instructions()
    while _subroutines:
        numba.extending.register_jitable(forceinline=True, error_model="numpy")(_subroutines.pop())
    options = {"nogil": True, "_nrt": allocates, "error_model": "numpy"}  # a check for 0 stops vectors
    try:
        compiled = numba.njit(function, cache=True, **options)
    except RuntimeError:  # no cache folder is writable
        compiled = numba.njit(function, **options)
    load_lightly(compiled)
    build = partial(_build, function, compiled.compile, compiled.stats.cache_path)
    compiled.compile = lambda types: aside(partial(build, types))  # numba calls it for each new set of types
    entry = build(tuple(map(numba.typeof, args)))
    return entry if fixed else compiled


def _build(
    function: Callable[..., Any], compile_for: Callable[[Any], Any], folder: str | None, types: Any
) -> Any:
    from numba.core import event

    notice = threading.Timer(0.5, _announce, [bool(folder)])

    class Watch(event.Listener):  # type: ignore[misc]
        """Hears of a real compilation, and not of a load from the cache."""

        def on_start(self, _: object) -> None:
            if notice.ident is None:
                notice.start()

        def on_end(self, _: object) -> None:
            pass

    with _lock, sealed(folder, function) if folder else nullcontext():
        try:
            with event.install_listener("numba:compile", Watch()), suppress(OSError):  # the disk may be full
                compile_for(types)
            return compile_for(types)
        finally:
            notice.cancel()


@cache
def _announce(kept: bool) -> None:
    later = "later runs reuse them" if kept else "set NUMBA_CACHE_DIR to a writable folder to keep them"
    logging.getLogger("distlattice").warning("distlattice: compiling the loops for this job; %s", later)


@cache
def _teach_instructions() -> None:
    import numba
    from numba.core import cgutils
    from numba.cpython.unsafe.numbers import trailing_zeros

    def typed(_: Any, target: Any, to: Any, source: Any, start: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
            def address(at: int) -> Any:
                array = context.make_array(signature.args[at])(context, builder, values[at])
                if context.enable_boundscheck:
                    last = builder.add(values[at + 1], cgutils.intp_t(CHUNK - 1))
                    cgutils.do_boundscheck(context, builder, last, array.nitems)
                return builder.gep(array.data, [values[at + 1]])

            cgutils.raw_memcpy(builder, address(0), address(2), cgutils.intp_t(CHUNK), 1)

        return numba.void(target, numba.intp, source, numba.intp), emit

    numba.extending.overload(lowest_bit, strict=False, jit_options={"forceinline": True})(
        lambda word: lambda word: trailing_zeros(word)
    )
    move = numba.extending.intrinsic(typed)
    numba.extending.overload(copy_chunk, strict=False, jit_options={"forceinline": True})(
        lambda target, to, source, start: lambda target, to, source, start: move(target, to, source, start)
    )
