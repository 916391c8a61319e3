"""Ranks the rows of a sweep, as Markdown tables."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple

QUICK = 0.02  # seconds. A quicker row is not ranked, and as a divisor it counts as half of this.
LATE, DEAF = 0.5, 0.5  # seconds until a refusal, and until Ctrl-C is heard
NOISE = 16  # MiB that the allocator may or may not have at hand. A smaller peak counts as this.
SAMPLER = "L.sample_words(100, 1"

Finding = tuple[float, list[str]]  # how bad it is, and its cells


class Row(NamedTuple):
    call: str
    input: str
    kind: str
    group: str  # the same for twins
    view: str
    scale: str
    step: str  # "usual" or "large"
    size: int  # in the unit of the scale
    status: str
    seconds: float
    deaf: float
    mebibytes: float
    message: str

    @property
    def is_timed(self) -> bool:
        return self.status in ("done", "over")

    @property
    def divisor(self) -> float:
        return max(self.seconds, QUICK / 2)

    @property
    def code(self) -> str:
        return "`" + self.call.replace("|", "\\|") + "`"

    @property
    def where(self) -> str:
        return f"{self.input} ({self.size:,} {self.scale})"

    @property
    def time(self) -> str:
        if self.status == "over":
            return f"over {math.floor(self.seconds * 2) / 2:g} s"
        return f"{self.seconds:.3f} s" + ("" if self.status == "done" else f", {self.status}")


def grouped(rows: Iterable[Row], key: Callable[[Row], Hashable]) -> list[list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return list(groups.values())


def times(ratio: float, slow: Row) -> str:
    return f"{'over ' if slow.status == 'over' else ''}{ratio:,.0f}"


def size_pairs(rows: list[Row]) -> Iterator[list[Row]]:
    """Yield the usual and the large row of a call, where both are timed and the input did grow."""
    for pair in grouped((row for row in rows if row.is_timed), lambda row: (row.call, row.input)):
        if len(pair) == 2 and pair[1].size >= 3 * pair[0].size > 0:
            yield pair


def growth(rows: list[Row]) -> Iterator[Finding]:
    for usual, large in size_pairs(rows):
        if large.seconds >= QUICK:
            ratio = large.seconds / usual.divisor
            exponent = math.log(ratio, large.size / usual.size)
            where = f"{large.input} ({usual.size:,} to {large.size:,} {large.scale})"
            yield exponent, [large.code, where, usual.time, large.time, f"{exponent:.1f}"]


def memory_growth(rows: list[Row]) -> Iterator[Finding]:
    for usual, large in size_pairs(rows):
        ratio = large.mebibytes / max(usual.mebibytes, NOISE)
        if ratio > large.size / usual.size:
            yield ratio, [large.code, large.where, f"{usual.mebibytes:.0f} MiB", f"{large.mebibytes:.0f} MiB"]


def beside_quickest_twin(rows: list[Row]) -> Iterator[tuple[Row, Row]]:
    """Pair each row with the quickest that did the same call on the same lattice, as any kind."""
    for group in grouped(rows, lambda row: (row.call, row.group, row.view, row.scale, row.step)):
        done = [row for row in group if row.status == "done"]
        if done:
            best = min(done, key=lambda row: row.seconds)
            yield from ((row, best) for row in group)


def twins(rows: list[Row]) -> Iterator[Finding]:
    for row, best in beside_quickest_twin(rows):
        ratio = row.seconds / best.divisor
        if row.is_timed and row.seconds >= QUICK and ratio >= 2:
            yield ratio, [row.code, row.where, row.time, best.input, best.time, times(ratio, row)]


def lone_refusals(rows: list[Row]) -> Iterator[Finding]:
    for row, best in beside_quickest_twin(rows):
        if row.status == "refused":
            yield -best.seconds, [row.code, row.where, best.input, best.time]


def per_unit(rows: list[Row]) -> Iterator[Finding]:
    """Compare the time per site or element with the median of the same call on all inputs of that size."""
    timed = (row for row in rows if row.is_timed and row.size)
    for group in grouped(timed, lambda row: (row.call, row.scale, row.step)):
        median = statistics.median(row.divisor / row.size for row in group)
        worst = max(group, key=lambda row: row.seconds / row.size)
        if len(group) >= 3 and worst.seconds >= QUICK:
            ratio = worst.seconds / worst.size / median
            yield ratio, [worst.code, worst.where, worst.time, times(ratio, worst)]


def samplers(rows: list[Row]) -> Iterator[Finding]:
    """Compare the default sampler with the quickest named method."""
    sampling = (row for row in rows if row.call.startswith(SAMPLER))
    for group in grouped(sampling, lambda row: (row.input, row.step)):
        default = next((row for row in group if "method" not in row.call), None)
        named = [row for row in group if "method" in row.call and row.status == "done"]
        if default and named and (default.seconds >= QUICK or not default.is_timed):
            best = min(named, key=lambda row: row.seconds)
            ratio = default.seconds / best.divisor if default.is_timed else math.inf
            if ratio >= 1.5:
                yield ratio, [default.where, default.time, best.call.split('"')[1], best.time, f"{ratio:.1f}"]


def late_refusals(rows: list[Row]) -> Iterator[Finding]:
    for row in rows:
        if row.status == "refused" and row.seconds >= LATE:
            yield row.seconds, [row.code, row.where, f"{row.seconds:.2f} s", f"{row.mebibytes:.0f} MiB"]


def over_the_cap(rows: list[Row]) -> Iterator[Finding]:
    for group in grouped((row for row in rows if row.status == "over"), lambda row: row.call):
        smallest = min(group, key=lambda row: row.size)
        yield len(group), [smallest.code, smallest.where, smallest.time, str(len(group))]


def deafness(rows: list[Row]) -> Iterator[Finding]:
    for row in rows:
        if row.deaf >= DEAF:
            yield row.deaf, [row.code, row.where, f"{row.deaf:.2f} s{' or more' * ('killed' in row.message)}"]


def crashes(rows: list[Row]) -> Iterator[Finding]:
    for group in grouped((row for row in rows if row.status == "crashed"), lambda row: row.message):
        row = group[0]
        yield len(group), [row.code, row.where, row.message.replace("|", "\\|"), str(len(group))]


TABLES = [
    ("Worst growth", "Call | Input | Usual | Large | Exponent", growth),
    ("The same lattice as another kind", "Call | Input | Time | Quickest twin | Its time | Ratio", twins),
    ("Refused for one kind only", "Call | Input | Quickest twin | Its time", lone_refusals),
    ("Time per site or element", "Call | Input | Time | Ratio to the median", per_unit),
    ("The default sampler", "Input | Default | Quickest method | Its time | Ratio", samplers),
    ("Late refusals", "Call | Input | Refused after | Memory", late_refusals),
    ("Over the cap", "Call | Smallest input | Time | Rows", over_the_cap),
    ("Ctrl-C", "Call | Input | Unheard for", deafness),
    ("Worst growth of memory", "Call | Input | Usual | Large", memory_growth),
    ("Crashes", "Call | Input | Error | Rows", crashes),
]


def report(rows: list[Row], top: int) -> Iterator[str]:
    """Yield the lines of the tables, each with its ``top`` worst findings."""
    statuses = Counter(row.status for row in rows)
    yield f"{len(rows):,} rows: " + ", ".join(f"{n:,} {status}" for status, n in statuses.most_common()) + "."
    for title, heading, find in TABLES:
        findings = sorted(find(rows), key=lambda finding: -finding[0])
        yield f"\n### {title}\n"
        if not findings:
            yield "None."
            continue
        yield f"| {heading} |"
        yield "|---" * len(heading.split("|")) + "|"
        for _, cells in findings[:top]:
            yield f"| {' | '.join(cells)} |"
