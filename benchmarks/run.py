"""Time zernc beside its peers on one thread, and print the tables of docs/performance.md.

python benchmarks/run.py [TOPIC ...]     # a topic is the NAME of a file bench_NAME.py
"""

import importlib
import sys
from pathlib import Path

from threadpoolctl import threadpool_limits

HERE = Path(__file__).parent
sys.path.append(str(HERE.parent / "tests"))  # errors are measured against the tests' oracles

from harness import Job, best_times, duration, peak_bytes, print_row, print_table  # noqa: E402


def report(job: Job) -> None:
    ours, theirs = best_times(job.ours, job.theirs)
    theirs *= job.peer_factor
    ratio = theirs / ours
    targets = [
        f"{target:g}×{'' if ratio >= target else ' missed'}" if target else ""
        for target in (job.floor, job.goal)
    ]
    memory = " / ".join(f"{peak_bytes(call) / 1e6:.1f}" for call in (job.ours, job.theirs))
    errors = f"{job.our_error:.0e} / {job.their_error:.0e}"
    times = f"{duration(ours)} / {duration(theirs)}"
    shown = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"
    print_row([job.name, job.peer, times, f"**{shown}×**", *targets, errors, memory])


def main() -> None:
    topics = sys.argv[1:] or [file.stem[6:] for file in sorted(HERE.glob("bench_*.py"))]
    print_table(["Job", "Peer", "Time", "Ratio", "Floor", "Goal", "Error", "Peak MB"])
    for topic in topics:
        module = importlib.import_module(f"bench_{topic}")
        with threadpool_limits(1):
            for job in module.jobs():
                report(job)


if __name__ == "__main__":
    main()
