"""What the benchmarks share: one thread, a clock, peak memory and the lines that they print.

Import it before NumPy and the peers, which read their thread counts as they load.
"""

import os
import time
from pathlib import Path

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"


def seconds(work, repeats=5, calls=1, clock=time.process_time):
    """The least time of a call. It is processor time, which other programs disturb least."""
    times = []
    for _ in range(repeats):
        start = clock()
        for _ in range(calls):
            work()
        times.append((clock() - start) / calls)
    return min(times)


def in_turn(*works, repeats=5, clock=time.process_time):
    """The least time of each. They alternate, so that a slow spell of the machine meets all."""
    rounds = [[seconds(work, 1, clock=clock) for work in works] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def _memory(field):
    lines = Path("/proc/self/status").read_text().splitlines()
    return 1024 * next(int(line.split()[1]) for line in lines if line.startswith(field))


def peak_bytes(work):
    """How far the resident memory rises during a call."""
    import ctypes

    ctypes.CDLL(None).malloc_trim(0)  # or the call would reuse freed pages unseen
    Path("/proc/self/clear_refs").write_text("5")
    before = _memory("VmRSS")
    work()
    return _memory("VmHWM") - before


def duration(time_taken):
    for unit, scale in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if time_taken >= scale:
            return f"{time_taken / scale:.3g} {unit}"
    return f"{time_taken / 1e-9:.3g} ns"


def heading(job):
    print(f"\n{job}", flush=True)


def _verdict(met, target):
    return f"  (target {target}: {'met' if met else 'MISSED'})"


def against(peer, theirs, ours, target=None):
    """Prints how many times faster we are than a peer; `target` is the least that will do."""
    ratio = theirs / ours
    line = f"  {peer:<34}{duration(theirs):>9} against {duration(ours):>9}: {ratio:7.2f} times"
    print(line + (_verdict(ratio >= target, f"{target:g}") if target else ""), flush=True)


def at_most(figure, ratio, limit):
    print(f"  {figure:<63}{ratio:7.2f} times" + _verdict(ratio <= limit, f"at most {limit:g}"))


def growth(usual, tenfold, repeats=2):
    """Prints the time and peak memory of a job of ten times the size, beside the usual one's."""
    times = [seconds(work, repeats) for work in (usual, tenfold)]
    peaks = [peak_bytes(work) / 1e6 for work in (usual, tenfold)]
    print(
        f"  at ten times the size: {times[1] / times[0]:.1f} times the time, "
        f"peak memory {peaks[0]:.1f} MB to {peaks[1]:.1f} MB",
        flush=True,
    )
