"""Splitting against direct counting, where both can run.

Run as `python -m benchmarks.splitting`. It exits 1 if the two intervals of some point do not meet.
"""

import verify

POINTS = (
    ("triangle", "compact", 5.4),
    ("triangle", "compact", 6.4),
    ("triangle", "compact:3x2", 4.9),
    ("triangle", "proofread:2", 5.2),
    ("triangle", "snake:2", 6.2),
    ("carpet", "compact", 6.2),
    ("carpet", "compact:3x2", 5.2),
)


def main() -> int:
    apart = False
    print(
        "| set | Gse | faults, direct | faults, split | mismatches, direct | mismatches, split |\n" + "|---" * 6 + "|"
    )
    for name, scheme, gse in POINTS:
        both = [verify.rate(name, scheme=scheme, gse=gse, method=m).rates[0].points[0] for m in ("direct", "split")]
        rates = [getattr(point, kind) for kind in ("faults", "mismatches") for point in both]
        print(f"| {name} `{scheme}` | {gse} | " + " | ".join(map(str, rates)) + " |", flush=True)
        apart |= any(a.high < b.low or b.high < a.low for a, b in (rates[:2], rates[2:]))
    return int(apart)


if __name__ == "__main__":
    raise SystemExit(main())
