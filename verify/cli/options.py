"""The arguments and options that several commands share. One that is None leaves the function's default."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, BadParameter, Option, Typer
from typer.main import get_command

from model.amounts import time_in
from model.errors import InputError
from model.schemes import SPELLINGS


def _option(*names: str, text: str, panel: str | None = None, metavar: str | None = None) -> Any:
    return Option(*names, help=text, rich_help_panel=panel, metavar=metavar, show_default=False)


def time(text: str, unit: str = "s", panel: str | None = None) -> Any:
    """An option that takes a number of this unit, or a time with a unit of its own."""

    def parse(given: str) -> float:
        try:
            return time_in(unit, given)
        except InputError as error:
            raise BadParameter(str(error)) from None

    return Option(help=text, rich_help_panel=panel, metavar="TIME", show_default=False, parser=parse)


_SOURCE, _CHECKS, _RUNS, _BENCH, _OUTPUT = "Source", "Checks", "Runs", "Bench", "Output"
_SCHEMES = f"{SPELLINGS}. A name may end in +exact or +merged:D."

Source = Annotated[
    str | None,
    Argument(help="A name from `verify list`, an expression, a .toml rule or a tile file.", show_default=False),
]


def _of_rule(name: str, text: str, metavar: str) -> Any:
    return _option(name, text=text, panel=_SOURCE, metavar=metavar)


Rule = Annotated[str | None, _of_rule("--rule", "An expression in place of SOURCE.", "EXPR")]
Alphabet = Annotated[str | None, _of_rule("--alphabet", "An expression's symbols: how many, or their names.", "N")]
XAxis = Annotated[str | None, _of_rule("--x-axis", "The bottom row: values that repeat, or an expression.", "AXIS")]
YAxis = Annotated[str | None, _of_rule("--y-axis", "The left column, in the same way.", "AXIS")]
Origin = Annotated[str | None, _of_rule("--origin", "The value of P(0,0).", "VALUE")]
Outside = Annotated[str | None, _of_rule("--outside", "What a cell off the pattern counts as.", "VALUE")]
Temperature = Annotated[
    float | None,
    _of_rule("--temperature", "The bond strength that holds a tile, usually 2. It is not in degrees.", "T"),
]
Scheme = Annotated[str | None, _option("--scheme", text=_SCHEMES, panel=_SOURCE)]
Schemes = Annotated[list[str] | None, _option("--scheme", text=f"{_SCHEMES} May be repeated.", panel=_SOURCE)]
Tiles = Annotated[str, _option("--tiles", text="Which windows: all, closed (default) or seen.", panel=_SOURCE)]

Radius = Annotated[int | None, _option("--radius", text="Of the error distance (default 2).", panel=_CHECKS)]
Timeout = Annotated[float | None, time("Seconds for each check (default 60).", panel=_CHECKS)]
CrossCheck = Annotated[bool, _option("--cross-check", text="Repeat the obligations in cvc5.", panel=_CHECKS)]

Gse = Annotated[float | None, _option("--gse", text="Bond energy (default 6.4).", panel=_RUNS)]
Gmc = Annotated[float | None, _option("--gmc", text="Monomer free energy (default 2 Gse - 0.1).", panel=_RUNS)]
Concentration = Annotated[
    str | None, _option("--concentration", text="Of each type, as in 100nM, in place of Gmc.", panel=_RUNS, metavar="C")
]
Alpha = Annotated[
    float | None, _option("--alpha", text="A type has e^(alpha - Gmc) mol/l (default 0, or 3 with °C).", panel=_BENCH)
]
Chemistry = Annotated[
    str | None,
    _option(
        "--chemistry", text="As in k=1e6,enthalpy=-40,entropy=-110 (default Xgrow's).", panel=_BENCH, metavar="LIST"
    ),
]
Protocol = Annotated[
    Path | None, _option("--protocol", text="Holds and ramps to follow.", panel=_BENCH, metavar="FILE")
]
Celsius = Annotated[float | None, _option("--celsius", text="Hold this temperature, by default 24 h.", panel=_BENCH)]
Seeds = Annotated[
    str | None, _option("--seeds", text="Their concentration, as in 1nM. They use tiles up.", panel=_BENCH, metavar="C")
]
Size = Annotated[int | None, _option("--size", text="Side of the canvas, in tiles.")]
Shape = Annotated[str | None, _option("--size", text="Of the canvas in tiles: a side, or WxH.", metavar="N|WxH")]
Canvas = Annotated[str | None, _option("--canvas", text="square, torus, tube or tube-diagonals.", metavar="KIND")]
Start = Annotated[Path | None, _option("--start", text="A saved assembly to take as the seed.", metavar="FILE")]
Gap = Annotated[
    float | None, _option("--gap", text="2 Gse - Gmc (default 0.1). A larger gap grows faster.", panel=_RUNS)
]
Boundary = Annotated[
    float | None, _option("--boundary", text="Scale the boundary types' concentration (try 0.5).", metavar="C")
]
Fission = Annotated[
    str | None, _option("--fission", text="off (default), keep-seeded, keep-largest or chunk.", panel=_RUNS)
]
Engine = Annotated[str | None, _option("--engine", text="fast (default) or exact.", panel=_RUNS)]
Scheduler = Annotated[
    str | None, _option("--scheduler", text="Send the work to this Dask cluster.", panel=_RUNS, metavar="ADDRESS")
]
Out = Annotated[Path | None, Option(metavar="DIR", help="Save the work here, and go on from it.")]
Runs = Annotated[int | None, _option("--runs", text="How many runs under each condition.", panel=_RUNS)]
Seed = Annotated[int | None, _option("--seed", text="The random seed (default 0).", panel=_RUNS)]
Workers = Annotated[int | None, _option("--workers", text="Threads (default: all cores).", panel=_RUNS)]
TwoStage = Annotated[
    bool, _option("--two-stage", text="Start from a finished boundary, with none in solution.", panel=_RUNS)
]
MaxEvents = Annotated[int | None, _option("--max-events", text="The budget of a run (default 10^10).", panel=_RUNS)]

Json = Annotated[bool, _option("--json", text="Print one JSON object and nothing else.", panel=_OUTPUT)]
Details = Annotated[bool, _option("--details", text="Show every check, witness and table.", panel=_OUTPUT)]
Brief = Annotated[bool, _option("--brief", text="Draw nothing but counterexamples.", panel=_OUTPUT)]
Report = Annotated[Path | None, _option("--report", text="Write a page to send.", panel=_OUTPUT, metavar="FILE.html")]
Emit = Annotated[Path | None, _option("--emit", text="Write SMT-LIB 2 files here.", panel=_OUTPUT, metavar="DIR")]


def output(text: str) -> Any:
    """The option -o, whose kinds of file depend on the command."""
    return _option("--output", "-o", text=text, panel=_OUTPUT, metavar="FILE")


Plot = Annotated[Path | None, output("The plot as .png, .pdf or .svg, or its numbers as .csv.")]


def parser_of(app: Typer) -> Any:
    """The parser of the commands, in whose help a flag that takes no value shows no type, and which drops no value."""
    top: Any = get_command(app)
    outer = top.context_class(top, **top.context_settings)
    for command in (top, *top.commands.values()):
        for parameter in command.get_params(command.context_class(command, parent=outer)):
            if getattr(parameter, "is_flag", False):
                parameter.metavar = ""
    for command in top.commands.values():
        command.parse_args = partial(_parse_once, command, command.parse_args)
    return top


def _parse_once(command: Any, parse: Callable[[Any, list[str]], Any], context: Any, words: list[str]) -> Any:
    """The parser would keep only the last value of an option that takes one."""
    given = command.make_parser(context).parse_args(args=list(words))[2]
    rest = parse(context, words)
    for option in given:
        if given.count(option) > 1 and not (option.multiple or option.is_flag):
            raise InputError(f"{option.opts[0]} is given twice, and {command.name} takes only one", "leave one out")
    return rest
