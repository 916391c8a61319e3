"""numba's cache on disk: a checksum that guards against damaged files, and a quick way to load from it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from .private_names import private


@contextmanager
def sealed(folder: str, function: Callable[..., Any]) -> Iterator[None]:
    """Delete a kernel's cached files unless they match their checksum, and renew it after the block.

    Without this check, numba would run whatever machine code it finds there, damaged or not.
    """
    import hashlib

    name = f"{Path(function.__code__.co_filename).stem}.{function.__qualname__}"
    seal = Path(folder, f"{name}.sha256")

    def files() -> list[Path]:
        return sorted(Path(folder).glob(f"{name}-*.nb[ic]"))

    def digest() -> bytes:
        return hashlib.sha256(b"".join(map(Path.read_bytes, files()))).digest()

    found = None
    with suppress(OSError):  # there is no seal, or another process is at work
        found = seal.read_bytes() if seal.read_bytes() == digest() else None
    if not found:
        for file in files():
            with suppress(OSError):
                file.unlink()
    yield
    with suppress(OSError):
        if digest() != found:
            seal.write_bytes(digest())


def load_lightly(dispatcher: Any) -> None:
    """Let this function of numba's load from the cache without starting the compiler.

    Before it looks in the cache, numba imports all that it can compile, with SciPy's linear algebra. That
    takes as long as ``import numba``, and cached code needs only the runtime. A real compilation makes those
    imports for itself. With a version of numba that lacks these names, the load stays as it is.
    """
    load = private(dispatcher, "_cache._load_overload", "_cache.load_overload")
    start_runtime = private("numba.core.runtime", "rtsys.initialize")
    if load is None or start_runtime is None:
        return

    def load_overload(types: Any, context: Any) -> Any:
        start_runtime(context)
        with suppress(OSError):  # then it is compiled
            return load(types, context)

    private(dispatcher, "_cache").load_overload = load_overload
