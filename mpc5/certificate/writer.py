"""Write down what a bound rests on, in the form that `checker` reads."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from mpc5.certificate.checker import VERSION, numbering
from mpc5.core.arrays import Ints, Longs, positions
from mpc5.search.bound.pricing import Prices
from mpc5.search.bound.rows import CUT
from mpc5.search.exact.branching import Node
from mpc5.search.instance import Instance
from mpc5.search.part import Part
from mpc5.search.rounds import Search


def write_certificate(
    instance: Instance, search: Search | None, labels: Sequence[Hashable]
) -> tuple[dict[str, Any], float]:
    """The certificate of ``search``, or of no search, and the bound that it proves."""
    joined = np.flatnonzero(instance.graph.degrees).tolist()
    number = positions(np.array(numbering(list(labels), joined), np.int32), instance.order)
    certificate: dict[str, Any] = {"version": VERSION, "graph": [len(joined), instance.graph.size]}
    if search is None:
        return certificate | {"shift": instance.shift}, instance.plain_bound()

    core, total, priced = search.reduction.core, search.reduction.solved_units, []
    certificate["shift"] = core.shift
    for name, vertices in vars(search.reduction.steps).items():
        numbers = number[vertices]
        certificate[name] = np.sort(numbers[numbers >= 0]).tolist()
    for part in search.parts:
        for index in range(len(part.ledger.totals)):
            entry, limit = _component(part, index, number)
            priced.append(entry)
            total += limit
    return certificate | {"priced": priced}, core.to_weight(total, instance.problem.is_whole)


def _component(part: Part, index: int, number: Ints) -> tuple[dict[str, Any], int]:
    ledger = part.ledger
    span, grain = slice(*ledger.offsets[index : index + 2]), int(ledger.grains[index])
    numbers, units = number[part.names[span]], part.instance.units[span]
    branched = part.tree is not None and part.tree.limit < ledger.limits[index]
    root = part.tree.root if part.tree and branched else Node(0, ledger.proof(index))
    plain = Prices.plain(part.instance.least, units)
    leaves = [node.proof or plain for node in root.walk() if not node.children]
    limit = max(int(leaf.by_vertex().sum()) for leaf in leaves) // grain * grain
    proof = [
        {"pair": numbers[list(node.pair)].tolist()}
        if node.pair and node.children
        else _leaf(node.proof or plain, numbers, limit + grain - 1)
        for node in root.walk()
    ]
    return {"at": [int(numbers.min())], "proof": proof}, limit


def _leaf(prices: Prices, numbers: Ints, ceiling: int) -> dict[str, Any]:
    """What the prices may rise by and still prove the bound is spread out, as it speeds a check."""
    rows, spare = prices.rows, (ceiling - int(prices.by_vertex().sum())) // len(numbers)
    raised: Longs = prices.vertices[np.argsort(numbers)] + spare
    members, multipliers = numbers[rows.members.vertices].tolist(), rows.multipliers.tolist()
    cuts = []
    for row in np.flatnonzero((rows.kinds == CUT) & (prices.tolls > 0)).tolist():
        span = slice(*rows.members.offsets[row : row + 2])
        cut = {"price": int(prices.tolls[row]), "divisor": int(rows.divisors[row])}
        cuts.append(cut | {"vertices": members[span], "multipliers": multipliers[span]})
    return {"order": prices.least, "prices": raised.tolist(), "cuts": cuts}
