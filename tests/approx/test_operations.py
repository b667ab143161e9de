"""Operations 1 to 3 on states drawn by hand, against the paper's definitions."""

from collections import Counter

import pytest

from mpc5.approx.operations import Operations
from mpc5.approx.recursion import exceeds_threshold, should_recurse
from mpc5.approx.schedulers import first_move
from mpc5.plugins import registry
from mpc5.testing import samples


def stars_of(components, rescues):
    """The rescue-edges of each component of H + C that is not an isolated bad one."""
    stars = {c: [] for c in range(len(components)) if components.sizes[c] == 5}
    for entry, anchor in rescues:
        stars.setdefault(components.component[anchor], []).append((entry, anchor))
    return stars


def critical(components, centre, rescues):
    trunk = components.trunk(centre, rescues)
    return bool(rescues) and trunk.matched / samples.optimum(trunk) >= 15 / 8


def potential(components, rescues):
    stars = stars_of(components, rescues.tolist())
    unused = sum(components.sizes[c] - len({a for _, a in held}) for c, held in stars.items())
    criticals = sum(critical(components, c, held) for c, held in stars.items())
    return unused + 5 * criticals - 6 * (len(components) - len(rescues))


def test_each_operation_lowers_the_potential():
    seen = Counter()
    for drawing in samples.drawings(600):
        graph, components, rescues = drawing.state()
        operations = Operations(graph, components, rescues, samples.optimum)
        while move := first_move(operations):
            before = potential(components, operations.stars.rescues())
            operations.apply(move)
            assert potential(components, operations.stars.rescues()) < before
            seen[move.operation] += 1
    assert min(seen[1], seen[2], seen[3]) >= 10


@pytest.mark.parametrize("name", ["worklist", "rescan"])
def test_lemma_26_holds_at_the_end(name):
    responsible = 0
    for drawing in samples.drawings(1000):
        graph, components, before = drawing.state()
        scheduler, home = registry.resolve("scheduler", name), components.component
        after = scheduler.schedule(graph, components, before, samples.optimum).rescues
        bad = {c for c in range(len(components)) if components.weights[c]}
        assert set(home[after].ravel()) & bad == set(home[before].ravel()) & bad

        stars, load = stars_of(components, after.tolist()), Counter(after[:, 1].tolist())
        assert max(load.values()) <= 2
        for centre, held in stars.items():
            doubled = {home[entry] for entry, anchor in held if load[anchor] == 2}
            for u, v in (arc for edge in drawing.edges for arc in (edge, edge[::-1])):
                leaves = home[u] in doubled and home[v] != home[u]
                if leaves and load[v] != 2 and critical(components, centre, held):
                    assert load[v] == 1
                    assert critical(components, home[v], [*stars[home[v]], (u, v)])
                    responsible += 1
    assert responsible > 0


def drawn(shapes, *extra):
    drawing = samples.Drawing.of(shapes)
    drawing.edges += extra
    return Operations(*drawing.state(), samples.optimum)


# In "e bb . ." the spine is 0 to 3, the edge 4 and 5, the critical bi-stars 6 to 9 and 10 to 13.
@pytest.mark.parametrize(
    ("other", "edge", "operation"),
    [
        (". . . . .", (6, 16), 1),  # an isolated 5-path has 0-anchors
        (". . . . .", (6, 3), 1),  # within its own component
        ("e b . .", (6, 15), 1),  # arriving by its end, it does not make the star critical
        ("e b . .", (7, 15), None),  # arriving by its centre it would: a responsible anchor
        (". bb . B .", (6, 15), None),  # a 2-anchor
        ("b .", (6, 19), 2),
        ("e . . . .", (6, 20), 3),
        ("b b", (6, 19), 3),
    ],
)
def test_which_operation_applies(other, edge, operation):
    move = first_move(drawn(["e bb . .", other], edge))
    assert (move and move.operation) == operation


def test_threshold_in_integers_equals_the_one_in_reals():
    r = (26 + 3826**0.5) / 35
    for critical_anchors in range(1, 60):
        for blocking in range(critical_anchors, 150):
            expected = blocking / critical_anchors > 7 * r / 9
            assert exceeds_threshold(blocking, critical_anchors) == expected


@pytest.mark.parametrize(
    ("other", "extra", "recurse"),
    [("e b . .", [], True), ("e b . .", [(7, 15)], False), (". bb . B .", [], False)],
)
def test_responsible_anchors_and_2_anchors_count_against_recursion(other, extra, recurse):
    operations = drawn(["e bb . .", other], *extra)
    assert should_recurse(operations, operations.critical_satellites()) == recurse
