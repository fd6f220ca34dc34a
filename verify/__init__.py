"""tileproof: proves and measures how well DNA tile self-assembly resists errors.

The names in `__all__` are the public interface. Everything else, here and in `model`, `proofs` and `sim`, is
private. Each name loads its module when first used, so importing `verify` is quick.

>>> import verify
>>> [audit.forced_mismatches for audit in verify.audit("triangle").tilesets]
[0, 1]
"""

import importlib as _importlib
from typing import Any

from verify.shadowing import require_own_packages as _require_own_packages

_require_own_packages()

from model.display import Drawable as _Drawable  # noqa: E402

__version__ = "0.1.0"

_HOMES = {
    "model.tiles.assembly": "Assembly",
    "model.patterns.definitions": "rule",
    "model.errors": "InputError",
    "model.patterns.rules": "Rule",
    "model.schemes.boolean_arrays": "boolean_array",
    "model.tiles.system": "Glue Sides Tile TileSystem",
    "model.schemes.tuples": "Algebra",
    "proofs.growth.inventory": "Inventory",
    "proofs.growth.rule_facts": "RuleFacts",
    "proofs.resilience.strengthen": "Candidate Search",
    "proofs.verdict": "Check Example Status",
    "sim.sweeps.estimate": "Estimate",
    "sim.runs.experiment": "Run",
    "sim.sweeps.summary": "Curve Point",
    "verify.api.auditing": "audit",
    "verify.api.comparing": "compare",
    "verify.api.designing": "schemes strengthen",
    "verify.api.everything": "all_tilesets",
    "verify.api.proving": "prove prove_construction",
    "verify.api.simulating": "simulate",
    "verify.api.sources": "catalogue grow load tileset",
    "verify.api.writing": "export write_picture write_report",
    "verify.results": "Result TileSetAudit",
}
_HOME = {name: module for module, names in _HOMES.items() for name in names.split()}
__all__ = sorted(_HOME)


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module 'verify' has no attribute {name!r}")
    return getattr(_importlib.import_module(_HOME[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


_Drawable._renderer = lambda value: _importlib.import_module("verify.notebook").to_html(value)
