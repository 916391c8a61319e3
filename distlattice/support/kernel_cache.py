"""A checksum for numba's cache on disk, which guards against damaged files and changed subroutines."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any


@contextmanager
def sealed(folder: str, function: Callable[..., Any]) -> Iterator[None]:
    """Delete a kernel's cached files unless they match their checksum, and renew it after the block.

    Without this check, numba would run whatever machine code it finds there, damaged or not. And it
    watches only the kernel's own file, so the checksum also covers the files of the imported subroutines.
    """
    name = f"{Path(function.__code__.co_filename).stem}.{function.__qualname__}"
    seal = Path(folder, f"{name}.sha256")
    sources = sorted(_sources(function))

    def files() -> list[Path]:
        return sorted(Path(folder).glob(f"{name}-*.nb[ic]"))

    def digest() -> bytes:
        return hashlib.sha256(b"".join(map(Path.read_bytes, files() + sources))).digest()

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


def _sources(function: Callable[..., Any]) -> set[Path]:
    """Find the files of the subroutines that a function's module has, and of those that they import."""
    found: set[Path] = set()
    callers = [function]
    while callers:
        for value in callers.pop().__globals__.values():
            if getattr(value, "is_subroutine", False) and Path(value.__code__.co_filename) not in found:
                found.add(Path(value.__code__.co_filename))
                callers.append(value)
    return found
