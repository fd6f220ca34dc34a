"""Finite tables as SMT-LIB definitions. The number n is the constant vn of the sort V."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from proofs.smt.solver import conjunction, disjunction

Rows = Iterable[Sequence[int]]


def constants(count: int) -> list[str]:
    """Declare the different values v0, v1, ..."""
    names = [f"v{i}" for i in range(max(count, 2))]
    return [*(f"(declare-const {name} V)" for name in names), f"(assert (distinct {' '.join(names)}))"]


def elements(model: Any, names: Iterable[str]) -> list[int]:
    """For each named constant a number, equal for those that a model makes equal."""
    import z3

    sort = z3.DeclareSort("V", model.ctx)
    return [model.eval(z3.Const(name, sort), model_completion=True).get_id() for name in names]


def relation(name: str, rows: Rows) -> str:
    """Define a predicate that holds for just these rows, as a decision diagram."""
    ordered = sorted(set(map(tuple, rows)))
    layers: list[dict[str, str]] = [{} for _ in ordered[0]]

    def node(group: list[tuple[int, ...]], depth: int) -> str:
        if depth == len(layers):
            return "true"
        tests: dict[str, list[str]] = {}
        for value, alike in groupby(group, key=lambda row: row[depth]):
            tests.setdefault(node(list(alike), depth + 1), []).append(f"(= a{depth} v{value})")
        body = disjunction(conjunction([disjunction(values), rest]) for rest, values in tests.items())
        return layers[depth].setdefault(body, f"n{depth}_{len(layers[depth])}")

    root = node(ordered, 0)
    lets = ["(let (" + " ".join(f"({n} {body})" for body, n in layer.items()) + ")" for layer in layers[::-1]]
    parameters = " ".join(f"(a{i} V)" for i in range(len(layers)))
    return f"(define-fun {name} ({parameters}) Bool\n  " + "\n  ".join([*lets, root]) + ")" * (len(lets) + 1)


def declare(name: str, arity: int) -> str:
    """Declare a function."""
    return f"(declare-fun {name} ({' '.join(['V'] * arity)}) V)"


def facts(name: str, rows: Rows) -> list[str]:
    """State that a function takes each row's other items to its last."""
    ordered = sorted(set(map(tuple, rows)))
    return [f"(assert (= {call(name, (f'v{n}' for n in row[:-1]))} v{row[-1]}))" for row in ordered]


def call(name: str, arguments: Iterable[str]) -> str:
    """An application, which has no brackets if it has no arguments."""
    joined = " ".join(arguments)
    return f"({name} {joined})" if joined else name


def at_most(terms: Sequence[str], most: int) -> list[str]:
    """Assert that at most `most` of the terms hold."""
    commands, previous = (
        ["; over_I_J: more than J of the edges up to number I mismatch."],
        ["false"] * (most + 1),
    )
    for i, term in enumerate(terms):
        current = [f"over_{i}_{j}" for j in range(most + 1)]
        commands.append(f"(define-fun mismatch_{i} () Bool {term})")
        for j, name in enumerate(current):
            cause = disjunction([previous[j], conjunction([f"mismatch_{i}", previous[j - 1] if j else "true"])])
            commands.append(f"(declare-const {name} Bool) (assert (=> {cause} {name}))")
        previous = current
    return [*commands, f"(assert (not {previous[most]}))"]
