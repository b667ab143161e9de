"""Operations 1 to 3 on states drawn by hand, against the paper's definitions."""

from collections import Counter
from functools import cache
from itertools import product
from random import Random

import pytest

from mpc5.approx.operations import Operations
from mpc5.approx.recursion import exceeds_threshold, should_recurse
from mpc5.approx.schedulers import first_move
from mpc5.plugins import registry
from mpc5.testing import samples

optimum = cache(samples.optimum)


def stars_of(components, rescues):
    """The rescue-edges of each component of H + C that is not an isolated bad one."""
    stars = {c: [] for c in range(len(components)) if components.sizes[c] == 5}
    for entry, anchor in rescues:
        stars.setdefault(components.component[anchor], []).append((entry, anchor))
    return stars


def critical(components, centre, rescues):
    trunk = components.trunk(centre, rescues)
    return bool(rescues) and trunk.matched / optimum(trunk) >= 15 / 8


def potential(components, rescues):
    stars = stars_of(components, rescues.tolist())
    unused = sum(components.sizes[c] - len({a for _, a in held}) for c, held in stars.items())
    criticals = sum(critical(components, c, held) for c, held in stars.items())
    return unused + 5 * criticals - 6 * (len(components) - len(rescues))


def contested(count):
    """Stars whose critical satellites want anchors that others hold, and may yet give up.

    Some of the satellites have an unmatched leaf, with a way out of its own.
    """
    random = Random(0)
    shapes = ["e bb . .", "b bb . . .", ". e bb . .", "b bB . e", "e b . .", ". e b e ."]
    for _ in range(count):
        drawing = samples.Drawing.of([*random.choices(shapes, k=4), ". . . . ."])
        load = Counter(anchor for _, anchor in drawing.rescues)
        home = {v: spine for spine in drawing.spines for v in spine}
        for spine in [home[entry] for entry, anchor in drawing.rescues if load[anchor] == 2]:
            drawing.edges += [(random.choice(spine), v) for v in random.sample(list(load), 2)]
            if random.random() < 0.3:
                leaf, drawing.order = drawing.order, drawing.order + 1
                drawing.edges += [(leaf, spine[2]), (leaf, drawing.spines[-1][1])]
        yield drawing


def test_exits_are_all_the_edges_that_leave():
    by_leaves = 0
    for drawing in contested(40):
        graph, components, rescues = drawing.state()
        operations, home = Operations(graph, components, rescues, optimum), components.component
        arcs = {arc for edge in drawing.edges for arc in (edge, edge[::-1])}
        for satellite in home[rescues[:, 0]].tolist():
            expected = sorted((u, v) for u, v in arcs if home[u] == satellite != home[v])
            assert sorted(operations.exits(satellite)) == expected
            by_leaves += sum(components.hub[u] >= 0 for u, _ in expected)
    assert by_leaves > 20


def test_an_anchor_is_judged_by_the_trunk_that_the_move_would_leave():
    # No real move within a star leaves it critical, so here one chosen trunk is declared critical.
    within = 0
    for drawing in contested(15):
        graph, components, rescues = drawing.state()
        home, load = components.component, Counter(rescues[:, 1].tolist())
        satellites = Operations(graph, components, rescues, optimum).critical_satellites()
        anchors = [anchor for anchor in load if load[anchor] == 1]
        for satellite, anchor in product(satellites, anchors):
            entry = components.spine(satellite)[anchor % 4]
            moved = [(u, v) for u, v in rescues.tolist() if home[u] != satellite]
            held = stars_of(components, [*moved, (entry, anchor)])[home[anchor]]
            after = components.trunk(home[anchor], held)
            for is_critical in (True, False):

                def declared(trunk, after=after, is_critical=is_critical):
                    return 0 if (trunk == after) == is_critical else trunk.matched

                move = Operations(graph, components, rescues, declared).move(entry, anchor)
                assert (move is None) == is_critical
            within += any(home[u] == satellite and home[v] == home[anchor] for u, v in rescues)
    assert within > 20


def test_each_operation_lowers_the_potential_and_names_the_stars_that_it_changed():
    seen = Counter()
    for drawing in [*samples.drawings(600), *contested(100)]:
        graph, components, rescues = drawing.state()
        operations = Operations(graph, components, rescues, optimum)
        while move := first_move(operations):
            before = operations.stars.rescues()
            changed = operations.apply(move)
            after = operations.stars.rescues()
            assert potential(components, after) < potential(components, before)
            old, new = stars_of(components, before.tolist()), stars_of(components, after.tolist())
            assert {centre for centre in new if new[centre] != old.get(centre)} <= changed
            seen[move.operation] += 1
    assert min(seen[1], seen[2], seen[3]) >= 10


@pytest.mark.parametrize("name", ["worklist", "rescan"])
def test_lemma_26_holds_at_the_end(name):
    responsible = 0
    for drawing in [*samples.drawings(700), *contested(300)]:
        graph, components, before = drawing.state()
        scheduler, home = registry.resolve("scheduler", name), components.component
        after = scheduler.schedule(graph, components, before, optimum).rescues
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


@pytest.mark.parametrize("name", ["worklist", "rescan"])
def test_a_star_that_turns_critical_on_losing_a_satellite_is_repaired(name):
    # Operation 3 takes the bi-star at 28 away. Then the one at 20 must move to the 5-path.
    drawing = samples.Drawing.of(["e bb . .", "e bb . b", ". . . . ."])
    drawing.edges += [(6, 28), (20, 34)]
    schedule = registry.resolve("scheduler", name).schedule(*drawing.state(), optimum)
    assert schedule.operations == (1, 0, 1)


def drawn(shapes, *extra):
    drawing = samples.Drawing.of(shapes)
    drawing.edges += extra
    return Operations(*drawing.state(), optimum)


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
