"""The memory of a 512x512 run, and the gain from a second worker. Run as `python -m benchmarks.resources`."""

import resource
import statistics
import time

import verify

MEMORY_TARGET, GAIN_TARGET = 50, 1.8


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def seconds(workers: int) -> float:
    """Of a trial that is long enough for starting and for the last run not to matter."""
    started = time.perf_counter()
    verify.simulate("carpet", size=256, runs=96, workers=workers)
    return time.perf_counter() - started


def main() -> int:
    verify.simulate("triangle", size=8)
    before = peak_megabytes()
    verify.simulate("triangle", size=512, workers=1)
    extra = peak_megabytes() - before
    print(f"A 512x512 run: {extra:.0f} MB beyond the {before:.0f} MB of an 8x8 one (target {MEMORY_TARGET})")
    gains = [seconds(1) / seconds(2) for _ in range(5)]
    print(f"Two workers against one: {', '.join(f'{gain:.2f}' for gain in gains)} times (target {GAIN_TARGET})")
    return int(extra > MEMORY_TARGET or statistics.median(gains) < GAIN_TARGET)


if __name__ == "__main__":
    raise SystemExit(main())
