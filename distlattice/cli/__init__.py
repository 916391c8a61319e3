"""The ``distlattice`` command. Exit status: 0 done, 1 a negative answer, 2 bad input or a limit."""

import io
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress

from ..support.errors import DistLatticeError, NotDistributiveError, NotTileableError
from .arguments import parser


def main(argv: Sequence[str] | None = None) -> int:
    args = parser(sys.argv[1:] if argv is None else argv).parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        from ..support import progress
        from . import commands, inputs, outputs

        args.reader = inputs.reader_of(args)
        outputs.check_target(args)
        with progress.shown():
            status = commands.COMMANDS[args.command](args) or 0
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # as in `list | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        if argv is None and threading.active_count() > 1:  # do not wait for the compiler
            with suppress(OSError):
                sys.stdout.flush()
            os._exit(130)
        return 130
    except (NotTileableError, NotDistributiveError) as error:
        return _fail(error, 1)
    except DistLatticeError as error:
        return _fail(error, 2)
    except MemoryError:
        return _fail("the machine has too little memory for this", 2)
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or error, 2)


def _fail(message: object, status: int) -> int:
    print(f"distlattice: {message}", file=sys.stderr)
    return status
