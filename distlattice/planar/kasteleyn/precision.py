"""``Precision``: Arb's arithmetic at a precision of our own, which no other thread can see or change.

python-flint reads its precision from ``ctx.prec``, which belongs to the whole process. A lock would not hold
back a user's thread, but the GIL does: Python changes threads, and runs a signal's handler, only between
bytecodes. So the precision is set, used and put back by one ``next`` of built-in iterators, which run no
bytecode. The cycle collector is off meanwhile, since it may call a finalizer that is written in Python.
"""

import gc
import operator
from collections.abc import Callable, Sequence
from functools import partial
from itertools import repeat
from typing import Any

from flint import ctx


class Precision:
    """Calls functions at a precision of so many ``bits``. An instance serves one thread.

    The functions must be compiled ones that keep the GIL, as Arb's are.
    """

    def __init__(self, bits: int) -> None:
        self.waiting: list[Callable[[], Any]] = []  # the call to make
        self.was_collecting: list[bool] = []  # these two hold what is to be put back
        self.users_bits: list[int] = []
        set_bits, restore_collector = partial(setattr, ctx, "prec"), {True: gc.enable, False: gc.disable}
        self.steps = zip(  # each `next` takes one item of each, in this order
            map(self.was_collecting.append, iter(gc.isenabled, None)),
            map(operator.call, repeat(gc.disable)),
            map(self.users_bits.append, map(operator.attrgetter("prec"), repeat(ctx))),
            map(set_bits, repeat(bits)),
            map(operator.call, iter(self.waiting.pop, None)),
            map(set_bits, iter(self.users_bits.pop, None)),
            map(operator.call, map(restore_collector.__getitem__, iter(self.was_collecting.pop, None))),
        )

    def call(self, function: Callable[..., Any], *args: Any, **options: Any) -> Any:
        """Call a function at this precision."""
        self.waiting.append(partial(function, *args, **options))
        try:
            _, _, _, _, result, _, _ = next(self.steps)
        except BaseException:
            if self.users_bits:
                ctx.prec = self.users_bits.pop()
            if self.was_collecting and self.was_collecting.pop():
                gc.enable()
            raise
        return result

    def each(self, function: Callable[..., Any], *columns: Sequence[Any]) -> Any:
        """Return the list of ``map(function, *columns)``, computed at this precision."""
        return self.call(list, map(function, *columns))

    def dot(self, left: Sequence[Any], right: Sequence[Any], start: Any) -> Any:
        """Add the products of two lists to ``start``."""
        return self.call(sum, map(operator.mul, left, right), start)
