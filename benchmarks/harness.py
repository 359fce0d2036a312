"""What every benchmark is made of, and how it is timed."""

import sys
import time
import tracemalloc
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent
sys.path.append(str(ROOT / "tests"))  # errors are measured against the tests' oracles


@dataclass(frozen=True)
class Job:
    """One task, done by zernc and by the best peer, with the error of each."""

    name: str
    peer: str
    ours: Callable[[], Any]
    theirs: Callable[[], Any]
    our_error: float
    their_error: float
    floor: float | None = None  # the ratio that must hold
    goal: float | None = None  # the ratio to aim for
    peer_factor: float = 1  # how many calls of `theirs` do the work of one of `ours`


def best_times(*calls: Callable[[], Any], seconds: float = 6) -> list[float]:
    """Give the least seconds for each call.

    They take turns, for five rounds or more, so that all meet a shared machine at its best.
    """
    repeats = []
    for call in calls:
        call()
        start = time.perf_counter()
        call()
        repeats.append(max(1, int(0.01 / (time.perf_counter() - start))))
    best = [float("inf")] * len(calls)
    rounds, end = 0, time.perf_counter() + seconds
    while rounds < 5 or time.perf_counter() < end:
        rounds += 1
        for i, call in enumerate(calls):
            for _ in range(1 if best[i] > 0.05 else 3):
                start = time.perf_counter()
                for _ in range(repeats[i]):
                    call()
                best[i] = min(best[i], (time.perf_counter() - start) / repeats[i])
    return best


def peak_bytes(call: Callable[[], Any]) -> int:
    """Give the most memory that Python and NumPy hold during a call, its result included."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def duration(seconds: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size or unit == "µs":
            break
    return f"{seconds / size:.3g} {unit}"


def table(header: list[str], rows: Iterable[list[str]]) -> Iterator[str]:
    yield f"| {' | '.join(header)} |"
    yield "|" + "---|" * len(header)
    for cells in rows:
        yield f"| {' | '.join(cells)} |"


def publish(page: str, part: str, lines: Iterable[str]) -> None:
    """Print lines as they come. With --write, also put them between a page's two markers."""
    text = ""
    for line in lines:
        print(line, flush=True)
        text += line + "\n"
    print()
    if "--write" in sys.argv:
        path, marker = ROOT / "docs" / page, f"<!-- {part} -->\n"
        before, _, after = path.read_text(encoding="utf-8").split(marker)
        path.write_text(marker.join([before, f"\n{text}\n", after]), encoding="utf-8")
