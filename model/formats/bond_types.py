"""From Xgrow's numbered bond types and extra bonds to glues."""

from collections.abc import Mapping, Sequence

from model.formats import values
from model.tiles.system import NULL, Glue


def resolve(
    colours: Sequence[str], strengths: Sequence[float], extra: Mapping[tuple[int, int], float]
) -> tuple[list[Glue], tuple[tuple[Glue, Glue, float], ...]]:
    """The glue of each type, and the bonds between different glues. Type 0, the null bond, is not listed.

    Xgrow adds g(i,i) to the strength of type i.

    >>> resolve(["a"], [1], {(1, 1): 0.5})[0][1]
    Glue(colour='a', strength=1.5)
    """
    glues: dict[Glue, None] = {}
    for number, (colour, strength) in enumerate(zip(["", *colours], [0, *strengths], strict=True)):
        if own := extra.get((number, number)):
            strength = values.strength(round(strength + own, 12))
        glue = Glue(colour, strength) if number or strength else NULL
        while glue in glues:  # two types never bind each other, whatever they are called
            glue = Glue(f"{glue.colour}~{number}", strength)
        glues[glue] = None
    table = list(glues)
    return table, tuple((table[a], table[b], s) for (a, b), s in extra.items() if a != b and s)
