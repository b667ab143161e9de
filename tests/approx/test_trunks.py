from itertools import combinations_with_replacement, product

import pytest

from mpc5.approx.exhaustive import ExhaustiveOptimizer
from mpc5.approx.spine import SpineOptimizer
from mpc5.protocols import Leg, Trunk
from mpc5.testing import samples
from tests import oracle

CRITICAL = {
    (14, 7): ["e bb . .", ". bb e .", "e bb . . .", ". e bb . ."],
    (16, 7): [". e bb e ."],
    (16, 8): ["b bb . .", "b bb . . .", ". e bB e ."],
    (18, 8): ["b bb e ."],
    (18, 9): [
        *("b bB e .", "b BB e .", "b bb . e", "b bB . e", "b BB . e"),
        *("b bb . e .", "b bB . e .", "b BB . e ."),
    ],
    (30, 16): ["b bb e bb b", "e bb b bb b"],
    (32, 17): ["b bb b bb b"],
}
LISTED = [(shape, ratio) for ratio, shapes in CRITICAL.items() for shape in shapes]


@pytest.mark.parametrize(("shape", "ratio"), LISTED)
def test_critical_shapes_and_their_ratios(shape, ratio):
    trunk = samples.trunk(shape)
    assert (trunk.matched, samples.optimum(trunk)) == ratio
    assert oracle.optimum(trunk.edges()) == ratio[1]
    assert trunk.is_critical(ratio[1])


def test_lemma_11_allows_no_other_critical_shape():
    kinds = [Leg.BISTAR_END, Leg.BISTAR_CENTRE, Leg.STAR_LEAF, Leg.EDGE]
    loads = [legs for k in range(3) for legs in combinations_with_replacement(kinds, k)]
    heavy = [legs for legs in loads if all(leg.weight == 2 for leg in legs)]
    may_be_light = {2: [()], 4: [(0, 1), (2, 3)], 5: [(0, 1), (1, 3), (3, 4), (2,)]}
    trunks = {
        Trunk(legs)
        for size, choices in may_be_light.items()
        for light in choices
        for legs in product(*(loads if i in light else heavy for i in range(size)))
        # Lemma 5: only the second and fourth vertex of a 5-path touch an unmatched leaf.
        if all(Leg.STAR_LEAF not in legs[i] or (size == 5 and i % 2) for i in range(size))
    }
    found = {trunk.legs for trunk in trunks if trunk.is_critical(samples.optimum(trunk))}
    listed = {samples.trunk(shape).legs for shape, _ in LISTED}
    assert len(listed) == 20
    assert found == listed | {legs[::-1] for legs in listed}


@pytest.mark.parametrize("optimizer", [SpineOptimizer(), ExhaustiveOptimizer()])
def test_optimum_equals_the_oracle(optimizer):
    for trunk in samples.trunks(300):
        edges = trunk.edges()
        assert oracle.covered(edges, optimizer.optimize(trunk)) == oracle.optimum(edges)
