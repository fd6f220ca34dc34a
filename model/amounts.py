"""Rough numbers and times, for a sentence."""


def roughly(number: float) -> str:
    """Two significant digits, written out.

    >>> roughly(60369.6), roughly(2.345)
    ('60,000', '2.3')
    """
    return f"{float(f'{number:.2g}'):,.12g}"


def duration(seconds: float) -> str:
    """Two significant digits, in a unit that suits them.

    >>> duration(95), duration(4.4e5)
    ('95 seconds', '5.1 days')
    """
    units = ((365.25 * 86400, "years"), (86400, "days"), (3600, "hours"), (60, "minutes"))
    size, unit = next(((size, unit) for size, unit in units if seconds >= 2 * size), (1, "seconds"))
    return f"{roughly(seconds / size)} {unit}"
