"""What each option of Xgrow, rgrow and TAS means here: taken, refused, left out or ignored."""

import re
from typing import Any

from model import limits
from model.errors import InputError, excerpt
from model.formats import values
from model.formats.draft import Draft
from model.protocols import require_celsius


def _each(keys: str, meaning: str) -> dict[str, str]:
    return dict.fromkeys(keys.split(), meaning)


# These can change a kTAM run or its counts, but not error-free growth. Each follows "This run leaves out: ".
_NOT_SIMULATED = {
    **_each("wander", "a wandering seed"),
    **_each("addflakes", "many flakes"),
    **_each("tinybox", "flakes that nucleate in a small volume"),
    **_each("zero_bonds", "attachment without a bond"),
    **_each("blast_rate_alpha", "holes blasted in the assembly"),
    **_each("gmch gseh ghyd gas gam gae gah gao", "hydrolysis"),
    **_each("-linear", "linear polymers"),
    **_each("chunk_handling chunk_size", "rgrow's dimers that move as one"),
    **_each("tmax emax mmax smin fsmax untiltiles untiltilescount", "a condition for stopping"),
    **_each("clean_cycles fill_cycles repair_unique_t", "the tidying of the final assembly"),
    **_each("min_strength error_radius", "another way of counting errors"),
}
# `simulate` follows these. A sweep sets its own conditions, and so leaves them out.
IN_TIME = {"gfc": "the depletion of tiles (Gfc)", "anneal": "annealing (anneal)", "linan": "annealing (linan)"}
# These change nothing that we report, but a user may expect them to.
_WARNED = {
    "tau": "rgrow's aTAM does not read it either; write threshold",
    "rand": "the random seed is chosen for each run",
    "testing": "it runs Xgrow's own tests",
}
# These steer the display or the output files, or only tune an option above.
_IGNORED = _each(
    "block update_rate pause start_paused window -nw font movie tracking tracefile datafile arrayfile"
    " exportfile largeflakedatafile untiltilescountfile blast_rate_beta blast_rate_gamma clean_x fill_x import_offset",
    "",
)
_OFF = ("false", "off", "no", "none", "0", "0.0", "single")
# The values of `fission` and `canvas_type`, less their hyphens. None is our default.
_FISSIONS = {
    **dict.fromkeys((*_OFF, "nofission")),
    **_each("true on yes 1 keepseeded", "keep-seeded"),
    "keeplargest": "keep-largest",
    "chunk": "chunk",
}
_OTHER_FISSIONS = {
    **_each("justdetach surface", "fission that keeps every piece"),
    "keepweighted": "fission that keeps a piece at random",
}
_CANVASES = {
    **dict.fromkeys(("square", "squarecompact")),
    "periodic": "torus",
    "tube": "tube",
    "tubediagonals": "tube-diagonals",
}


def apply_option(draft: Draft, written: str, value: Any) -> None:
    """Take one option. A bare flag has the value "true"."""
    key = written.strip().lower()
    if value is None or key in _IGNORED:
        return
    word = re.sub("[-_ ]", "", value.lower()) if isinstance(value, str) else ""
    on = word not in _OFF and value != []
    if key in ("gse", "gmc"):
        draft.options[key] = values.number(value, written)
    elif key in ("k", "kf", "k_f"):
        draft.options["rate_constant"] = values.positive(value, written)
    elif key in ("alpha", "α"):
        draft.alpha = values.number(value, "alpha", -50, 50)
    elif key == "smax":
        draft.options["max_tiles"] = values.whole(value, written, 0) or None
    elif key in ("t", "threshold", "temperature", "model", "mode"):
        _model(draft, key, value, word)
    elif key in ("size", "periodic", "canvas_type"):
        _canvas(draft, key, value, word)
    elif key in ("fission", "chunk_fission", "no_fission"):
        if key == "fission" or on:
            _fission(draft, value, word if key == "fission" else "chunk" if key == "chunk_fission" else "off")
    elif key in IN_TIME:
        if on:
            draft.options[key] = in_time(value, key)
            draft.leave_out(IN_TIME[key], told=False)
    else:
        _unmodelled(draft, key, written.strip(), on)


def in_time(value: Any, key: str) -> Any:
    """The value of `gfc`, `anneal` or `linan`."""
    if key == "gfc":
        return values.number(value, "Gfc", -100, 300)
    parts = value if isinstance(value, list | tuple) else re.split("[,/]", str(value))
    form = "anneal=g,t" if key == "anneal" else "linan=h,s,C0,Cfin,dt"
    if len(parts) != form.count(",") + 1:
        raise InputError(f"{key} is {excerpt(value)}", f"write {form}")
    seconds = values.positive(parts[-1], f"the time of {key}", 1e15)
    if key == "anneal":
        return values.number(parts[0], "the first Gse of the anneal", 0, 100), seconds
    enthalpy, entropy = (values.number(part, "an energy of linan", -1e4, 1e4) for part in parts[:2])
    first, last = (require_celsius(values.number(part, "a temperature of linan")) for part in parts[2:4])
    if first <= last:
        raise InputError(f"linan runs backwards, from {first:g} to {last:g} °C", "give the warmer temperature first")
    return enthalpy, entropy, first, last, seconds


def _model(draft: Draft, key: str, value: Any, word: str) -> None:
    if key in ("model", "mode"):
        if word not in ("atam", "ktam", "oldktam"):
            raise InputError(f"the model {excerpt(value)} is not supported", "use aTAM or kTAM")
        draft.kinetic = word != "atam"
    elif key == "t" and not values.number(value, "the temperature"):  # how Xgrow asks for the kTAM
        draft.temperature, draft.kinetic = None, True
    else:
        draft.temperature = values.positive(value, "the temperature", limits.STRENGTH)
        if key == "t":
            draft.kinetic = False


def _canvas(draft: Draft, key: str, value: Any, word: str) -> None:
    if key == "size":
        sides = value if isinstance(value, list) and len(value) == 2 else [value, value]
        rows, columns = (values.whole(side, "the canvas size", 2, limits.CANVAS) for side in sides)
        draft.extent = rows, columns
    elif key == "canvas_type":
        if word not in _CANVASES:
            raise InputError(f"unknown canvas type {excerpt(value)}", "use square, periodic, tube or tube-diagonals")
        draft.options["canvas"] = _CANVASES[word]
    elif word not in _OFF:
        draft.options["canvas"] = "torus"
    elif draft.options.get("canvas") == "torus":
        draft.options["canvas"] = None


def _fission(draft: Draft, value: Any, word: str) -> None:
    if word in _OTHER_FISSIONS:
        draft.leave_out(f"{_OTHER_FISSIONS[word]} ({value})")
    elif word not in _FISSIONS:
        raise InputError(f"unknown fission {excerpt(value)}", "use off, keep-seeded, keep-largest or chunk")
    draft.options["fission"] = _FISSIONS.get(word)


def _unmodelled(draft: Draft, key: str, written: str, on: bool) -> None:
    if key == "no_zero_bonds":
        key, on = "zero_bonds", False
    if key == "stripe":
        if on:
            mend = "save the stripe from Xgrow, and name that file with importfile"
            raise InputError("seeds made as a stripe are not supported", mend)
    elif key in _NOT_SIMULATED:
        if on:
            draft.leave_out(f"{_NOT_SIMULATED[key]} ({written})")
    elif key in _WARNED:
        if on:
            draft.warn(f"the option {key} is not used: {_WARNED[key]}")
    else:
        draft.unknown("option", written)
