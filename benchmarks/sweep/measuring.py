"""Times one call in a forked process, capped in CPU time and memory."""

import ast
import builtins
import io
import operator
import os
import pickle
import re
import resource
import shlex
import signal
import traceback
from collections.abc import Callable, Iterable
from contextlib import redirect_stderr, redirect_stdout
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from subjects import Subject

import distlattice as dl
from distlattice import cli
from distlattice.support import compiler

MAX_BYTES = 6 * 2**30
TICK = 0.02  # seconds between the signals that stand for Ctrl-C
GRACE = 1.5  # seconds past the cap, after which a call that hears no signal is killed
DONE, REFUSED, DECLINED, OVER, CRASHED = "done", "refused", "declined", "over", "crashed"


class Outcome(NamedTuple):
    status: str
    seconds: float = 0.0
    deaf: float = 0.0  # the longest time in which Python heard no signal
    mebibytes: float = 0.0  # the rise of the process's peak
    message: str = ""


def first(count: int, items: Iterable[Any]) -> list[Any]:
    return list(islice(items, count))


GLOBALS = {
    "dl": dl,
    "birkhoff": dl.birkhoff,
    "export": dl.export,
    "first": first,
    "operator": operator,
    "pickle": pickle,
}


def names_in(text: str) -> list[str]:
    """List the attributes of the subject that a call or a command uses."""
    if text.startswith("distlattice "):
        return re.findall(r"{(\w+)}", text)
    names = {node.id for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Name)}
    return sorted(name for name in names - GLOBALS.keys() if name == "input" or not hasattr(builtins, name))


def prepared(text: str, subject: Subject) -> Callable[[], Any]:
    """Make a call's arguments, and return the work to time."""
    arguments = {name: getattr(subject, name) for name in names_in(text)}
    if text.startswith("distlattice "):
        return partial(run_command, shlex.split(text.format(**arguments))[1:])
    return partial(eval, compile(text, "<call>", "eval"), GLOBALS | arguments)


def run_command(argv: list[str]) -> None:
    """Run a command without output, and raise the error that its message stands for."""
    with open(os.devnull, "w") as sink, redirect_stdout(sink), redirect_stderr(io.StringIO()) as messages:
        status = cli.main(argv)
    message = messages.getvalue()
    if "too little memory" in message:
        raise MemoryError
    if status:
        raise (dl.LimitError if "--max-" in message else dl.DistLatticeError)(message)


def failure(error: BaseException) -> Outcome:
    """Classify an error. Only one that is not the library's own is a crash."""
    message = " ".join(str(error).split())[:200]
    if isinstance(error, dl.DistLatticeError):
        return Outcome(REFUSED if isinstance(error, dl.LimitError) else DECLINED, message=message)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{Path(frame.filename).name}:{frame.lineno}"
    return Outcome(CRASHED, message=f"{type(error).__name__} at {place}: {message}")


def cpu_seconds() -> float:
    """Read the process's CPU time. ``time.process_time`` turns coarse while a CPU timer runs."""
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_utime + usage.ru_stime


def peak_mebibytes() -> float:
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) / 1024 for line in status if line.startswith("VmHWM"))


class Watch:
    """Runs a row in its own process, and ends that process by sending the outcome down a pipe."""

    def __init__(self, cap: float, pipe: int) -> None:
        self.cap = cap
        self.pipe = pipe
        self.build = compiler._build  # noqa: SLF001
        self.is_building = False
        self.restart()
        compiler._build = self.build_off_the_clock  # noqa: SLF001

    def restart(self) -> None:
        Path("/proc/self/clear_refs").write_text("5")  # the peak starts again
        self.memory = peak_mebibytes()
        self.heard = self.deaf = 0.0
        self.start = cpu_seconds()
        signal.setitimer(signal.ITIMER_PROF, self.cap + GRACE)

    def build_off_the_clock(self, *args: Any) -> Any:
        """Load or compile a kernel that the warm-up did not reach."""
        self.is_building = True
        left, _ = signal.setitimer(signal.ITIMER_PROF, 0)
        before = cpu_seconds()
        try:
            return self.build(*args)
        finally:
            self.start += cpu_seconds() - before
            signal.setitimer(signal.ITIMER_PROF, left)
            self.is_building = False

    def note_time(self) -> None:
        now = cpu_seconds() - self.start
        self.deaf = max(self.deaf, now - self.heard)
        self.heard = now

    def on_tick(self, *_: Any) -> None:
        if not self.is_building:
            self.note_time()
            if self.heard > self.cap:
                self.finish(Outcome(OVER))

    def run(self, text: str, subject: Subject) -> NoReturn:
        try:
            work = prepared(text, subject)
            self.restart()
            signal.signal(signal.SIGALRM, self.on_tick)
            signal.setitimer(signal.ITIMER_REAL, TICK, TICK)
            result = work()  # noqa: F841 - to free it is no part of the call
        except (Exception, SystemExit) as error:
            self.finish(failure(error))
        self.finish(Outcome(DONE))

    def finish(self, outcome: Outcome) -> NoReturn:
        signal.signal(signal.SIGALRM, signal.SIG_IGN)
        self.note_time()
        outcome = outcome._replace(
            seconds=round(self.heard, 4),
            deaf=round(self.deaf, 3),
            mebibytes=round(peak_mebibytes() - self.memory, 1),
        )
        os.write(self.pipe, pickle.dumps(outcome))
        os._exit(0)


def measure(text: str, subject: Subject, cap: float) -> Outcome:
    """Time a call in a child process, which leaves the subject's lattice as fresh as it was."""
    shared = names_in(text) + (["word", "other_word", "weights"] if "{" not in text else [])
    try:
        for name in shared:
            if isinstance(vars(Subject).get(name), cached_property):
                getattr(subject, name)
    except Exception as error:
        return failure(error)
    reader, writer = os.pipe()
    child = os.fork()
    if not child:
        try:
            resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))
            Watch(cap, writer).run(text, subject)
        finally:
            os._exit(1)
    os.close(writer)
    with open(reader, "rb") as pipe:
        answer = pipe.read()
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if answer:
        return pickle.loads(answer)
    if code == -signal.SIGPROF:
        return Outcome(OVER, cap + GRACE, GRACE, message="killed, since it heard no signal")
    return Outcome(CRASHED, message=f"the process ended with the code {code}")
