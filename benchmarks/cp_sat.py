"""A compact model for CP-SAT."""

from collections import defaultdict

from ortools.sat.python import cp_model

from mpc5.protocols import Adjacency, Problem


def compact(graph: Adjacency, problem: Problem, seconds: float) -> list[list[int]]:
    """The best cover that CP-SAT finds, with its full portfolio of eight workers.

    Each used edge has a direction and a place, counted from the start of its piece.
    """
    model, arcs, total = cp_model.CpModel(), {}, cp_model.LinearExpr.sum
    into, out = defaultdict(list), defaultdict(list)
    places = range(1, problem.longest_piece)
    for u, v in graph.edges().tolist():
        uses = [(a, b, place) for a, b in ((u, v), (v, u)) for place in places]
        uses = [(a, b, place) for a, b, place in uses if place == 1 or graph.degrees[a] > 1]
        for a, b, place in uses:
            arcs[a, b, place] = model.new_bool_var("")
            out[a, place].append(arcs[a, b, place])
            into[b, place].append(arcs[a, b, place])
        model.add_at_most_one(arcs[use] for use in uses)
    worth = []
    for v in range(graph.order):
        roles = [*out[v, 1], *(arc for place in places for arc in into[v, place])]
        model.add_at_most_one(roles)
        worth.append((1 if problem.weights is None else int(problem.weights[v])) * total(roles))
        for place in places[1:]:
            onward, arrived = total(out[v, place]), total(into[v, place - 1])
            model.add(onward == arrived if place < problem.min_order else onward <= arrived)
    model.maximize(total(worth))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 8, seconds
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return []
    paths = {}
    for a, b, _ in sorted((key for key in arcs if solver.value(arcs[key])), key=lambda k: k[2]):
        paths[b] = [*paths.pop(a, [a]), b]
    return list(paths.values())
