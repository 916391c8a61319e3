"""A seal on numba's cache. numba runs whatever machine code it finds there, damaged or not."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any


@contextmanager
def sealed(folder: str, function: Callable[..., Any]) -> Iterator[None]:
    """Drop the kernel's files unless they are as the last such block left them."""
    name = f"{Path(function.__code__.co_filename).stem}.{function.__qualname__}"
    seal = Path(folder, f"{name}.sha256")

    def files() -> list[Path]:
        return sorted(Path(folder).glob(f"{name}-*.nb[ic]"))

    def digest() -> bytes:
        return hashlib.sha256(b"".join(map(Path.read_bytes, files()))).digest()

    found = None
    with suppress(OSError):  # there is no seal, or another process is at work
        found = seal.read_bytes() if seal.read_bytes() == digest() else None
    for file in () if found else files():
        with suppress(OSError):
            file.unlink()
    yield
    with suppress(OSError):
        if digest() != found:
            seal.write_bytes(digest())
