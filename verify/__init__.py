"""tileproof: proves and measures how well DNA tile self-assembly resists errors.

The names in `__all__` are the public interface. Everything else, here and in `model`, `proofs` and `sim`, is
private. Each name loads its module when first used, so importing `verify` is quick.

>>> import verify
>>> [audit.forced_mismatches for audit in verify.audit("triangle").tilesets]
[0, 1]
"""

import ast as _ast
import importlib as _importlib
from pathlib import Path as _Path
from typing import TYPE_CHECKING

from verify.shadowing import require_own_packages as _require_own_packages

_require_own_packages()

from model.display import Drawable as _Drawable  # noqa: E402

__version__ = "0.1.0"

# The imports below are the one list of public names. Editors and type checkers read them as they stand, and must not
# see `__getattr__`, which would excuse any misspelling.
_IMPORTS = [node for node in _ast.walk(_ast.parse(_Path(__file__).read_bytes())) if isinstance(node, _ast.ImportFrom)]
_HOME = {alias.name: str(node.module) for node in _IMPORTS for alias in node.names if alias.asname == alias.name}
__all__ = sorted(_HOME)

if TYPE_CHECKING:
    from model.errors import InputError as InputError
    from model.patterns.definitions import rule as rule
    from model.patterns.rules import Rule as Rule
    from model.schemes.boolean_arrays import boolean_array as boolean_array
    from model.schemes.tuples import Algebra as Algebra
    from model.tiles.assembly import Assembly as Assembly
    from model.tiles.system import Glue as Glue
    from model.tiles.system import Sides as Sides
    from model.tiles.system import Tile as Tile
    from model.tiles.system import TileSystem as TileSystem
    from proofs.growth.inventory import Inventory as Inventory
    from proofs.growth.rule_facts import RuleFacts as RuleFacts
    from proofs.resilience.strengthen import Candidate as Candidate
    from proofs.resilience.strengthen import Search as Search
    from proofs.slips.barrier import Barrier as Barrier
    from proofs.slips.budget import Budget as Budget
    from proofs.slips.budget import Exchange as Exchange
    from proofs.slips.facets import Facet as Facet
    from proofs.verdict import Check as Check
    from proofs.verdict import Example as Example
    from proofs.verdict import Status as Status
    from sim.runs.experiment import Run as Run
    from sim.sweeps.estimate import Estimate as Estimate
    from sim.sweeps.front_rates import Law as Law
    from sim.sweeps.front_rates import Measured as Measured
    from sim.sweeps.front_rates import RatePoint as RatePoint
    from sim.sweeps.nucleation_rates import NucleationPoint as NucleationPoint
    from verify.answers.curves import Curve as Curve
    from verify.answers.curves import Point as Point
    from verify.answers.rates import Rate as Rate
    from verify.api.auditing import audit as audit
    from verify.api.certifying import certify as certify
    from verify.api.comparing import compare as compare
    from verify.api.designing import schemes as schemes
    from verify.api.designing import strengthen as strengthen
    from verify.api.everything import all_tilesets as all_tilesets
    from verify.api.exporting import export as export
    from verify.api.nucleating import nucleate as nucleate
    from verify.api.planning import protocol as protocol
    from verify.api.proving import prove as prove
    from verify.api.proving import prove_construction as prove_construction
    from verify.api.rating import rate as rate
    from verify.api.simulating import simulate as simulate
    from verify.api.sources import catalogue as catalogue
    from verify.api.sources import grow as grow
    from verify.api.sources import load as load
    from verify.api.sources import tileset as tileset
    from verify.api.writing import write_picture as write_picture
    from verify.api.writing import write_report as write_report
    from verify.nucleation import Nucleation as Nucleation
    from verify.plans import Plan as Plan
    from verify.results import Result as Result
    from verify.results import TileSetAudit as TileSetAudit
else:

    def __getattr__(name: str) -> object:
        if name not in _HOME:
            raise AttributeError(f"module 'verify' has no attribute {name!r}")
        return getattr(_importlib.import_module(_HOME[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


_Drawable._renderer = lambda value: _importlib.import_module("verify.notebook").to_html(value)
