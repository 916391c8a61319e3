"""Writing a file whole or not at all, and without harm to what was there."""

import errno
import os
import shutil
import stat
import sys
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from .jit import Array
from .stopping import unwinding

PathLike = str | os.PathLike[str]

STANDARD_OUTPUT, STANDARD_ERROR = 1, 2
MOST_LINKS = 40  # in a chain of symbolic links, as Linux allows
WRITE_BITS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def writing(path: PathLike) -> AbstractContextManager[BinaryIO]:
    """Open a path for output.

    A regular file is replaced only when the block ends without an error. A stream that the process has open,
    such as /dev/stdout, is continued. A device or a pipe is written directly.
    """
    descriptor = stream_behind(path)
    if descriptor is not None:
        return _continuing(descriptor)
    check_writable(path)
    return open(path, "wb") if is_stream(path) else _replacing(path)


def is_stream(path: PathLike) -> bool:
    """Say whether a path leads to an open stream, a device or a pipe."""
    is_special = os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
    return is_special or stream_behind(path) is not None


def stream_behind(path: PathLike) -> int | None:
    """Return the descriptor of the open stream to which a path leads, or None if there is none."""
    link = os.fspath(path)
    for _ in range(MOST_LINKS):
        folder, name = os.path.split(link)
        if name.isdecimal() and is_same_file(folder or ".", "/dev/fd") and os.path.exists(link):
            return int(name)
        if not os.path.islink(link):
            break
        link = os.path.join(folder, os.readlink(link))
    return next((stream for stream in (STANDARD_OUTPUT, STANDARD_ERROR) if is_same_file(path, stream)), None)


def is_same_file(one: PathLike | int, other: PathLike | int) -> bool:
    """Say whether two paths or descriptors lead to one existing file, through any links."""
    try:
        return os.path.samefile(one, other)
    except (OSError, ValueError):
        return False


def check_writable(path: PathLike) -> None:
    """Raise the error that ``open`` would give for a path that cannot be written, without touching the file.

    A rename would replace a read-only file all the same, and ``realpath`` finds one behind "missing/../file".
    """
    name = os.fspath(path)
    try:
        mode = os.stat(name).st_mode
    except FileNotFoundError:
        if not os.path.isdir(os.path.dirname(name) or ".") or os.path.lexists(os.path.realpath(name)):
            raise
        return
    if stat.S_ISDIR(mode):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), name)
    if stat.S_ISREG(mode) and not (mode & WRITE_BITS and os.access(name, os.W_OK)):
        raise PermissionError(errno.EACCES, "the file is read-only, so it is not replaced", name)


def _continuing(descriptor: int) -> BinaryIO:
    """Open a stream to write after all that has been printed to it."""
    for printed in sys.stdout, sys.stderr:
        if printed is not None:
            printed.flush()
    return open(descriptor, "ab", closefd=False)


@contextmanager
def _replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Open a draft beside a file, which takes the file's place if the block ends without an error."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    with unwinding():
        try:
            with _new_draft(draft, target) as file:
                yield file
        except BaseException as error:
            if isinstance(error, OSError) and error.filename == str(draft):
                error.filename = os.fspath(path)
            with suppress(OSError):
                draft.unlink()
            raise
        try:
            os.replace(draft, target)
        except OSError as error:  # on Windows, while another program has the target open
            problem = f"{error.strerror or error}. The result is kept in {draft}"
            raise OSError(error.errno, problem, os.fspath(path)) from None


@contextmanager
def _new_draft(draft: Path, target: Path) -> Iterator[BinaryIO]:
    """Create a draft that, from the start, no one can read who cannot read the target."""
    old = target.stat() if target.exists() else None
    first_mode = 0o666 if old is None else 0o600
    with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, first_mode)) as file:
        if old is not None:
            _inherit_access(draft, old)
        yield file


def _inherit_access(draft: Path, old: os.stat_result) -> None:
    """Give a draft the group, the owner and the mode of the file that it replaces, as far as is allowed."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)
    mode = stat.S_IMODE(old.st_mode)
    if draft.stat().st_gid != old.st_gid:  # the group's rights would go to other people
        mode &= ~stat.S_IRWXG
    draft.chmod(mode)


def write_npy(file: BinaryIO, batches: Iterable[Array], width: int, dtype: np.dtype[Any]) -> None:
    """Stream rows to an .npy file. numpy pads the header so that the number of rows can be put in last."""
    if not file.seekable() or "a" in file.mode:  # a stream cannot go back to the header
        with tempfile.TemporaryFile() as spool:
            write_npy(spool, batches, width, dtype)
            spool.seek(0)
            shutil.copyfileobj(spool, file)
        return

    def header(rows: int) -> None:
        fields = {"descr": dtype.str, "fortran_order": False, "shape": (rows, width)}
        np.lib.format.write_array_header_1_0(file, fields)

    rows = 0
    header(rows)
    for batch in batches:
        file.write(np.ascontiguousarray(batch).ravel().data)
        rows += len(batch)
    file.seek(0)
    header(rows)
