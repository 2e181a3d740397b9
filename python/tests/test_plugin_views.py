"""What points and nodes show, and each kind of plug-in, on programs of both senses."""

import math

import numpy as np
import pytest
from programs import knapsacks
from scipy.optimize import linprog

from spanwright import PluginError, Row

BOTH_SENSES = pytest.mark.parametrize("maximize", [False, True])


def calls(result, name):
    return sum(own["calls"] for own in result.stats["plugins"] if own["name"] == name)


def matrix_of(lp):
    matrix = np.zeros((len(lp.rows), len(lp.values)))
    for line, row in zip(matrix, lp.rows, strict=True):
        line[row.variables] = row.coefficients
    return matrix


def relaxed(program, lower, upper):
    """The LP's optimum within these bounds."""
    sign = -1 if program.maximize else 1
    lp = linprog(sign * program.c, program.matrix, program.upper, bounds=np.c_[lower, upper])
    return sign * (lp.fun if lp.success else math.inf)


@BOTH_SENSES
def test_a_node_shows_its_lp_with_the_caller_s_sign(maximize):
    program, depths = knapsacks(4, maximize), []

    def inspect(node):
        lp, x, (lower, upper) = node.lp, node.values, node.bounds
        assert node.bound == pytest.approx(program.c @ x, abs=1e-3)
        assert ((lower - 1e-6 <= x) & (x <= upper + 1e-6)).all()
        assert node.candidates == np.flatnonzero(abs(x - x.round()) > 1e-6).tolist()
        assert node.support == {j: x[j] for j in node.variables if abs(x[j]) > 1e-9}
        assert node.reduced_costs == pytest.approx(program.c - node.duals @ matrix_of(lp), abs=1e-5)
        assert (lp.costs == program.c).all()
        assert lp.is_integer.all()
        assert lp.columns_of(3) == (0, [3])
        if node.incumbent is not None:
            assert program.c @ node.incumbent == node.incumbent_value
            assert abs(node.cutoff - node.incumbent_value) <= 1
        assert min(node.pseudo_costs(node.candidates[0])) >= 0
        depths.append(node.depth)

    assert program.solve(branching=inspect, cuts="none").objective == program.optimum()
    assert depths[0] == 0 < max(depths)


@BOTH_SENSES
def test_strong_branching_and_probes_give_the_children_s_bounds(maximize):
    program = knapsacks(5, maximize)

    def strongest(node):
        column = node.candidates[0]
        down, up = node.strong_branch(column, 1000)
        if node.depth == 0:
            lower, upper = (own.copy() for own in node.bounds)
            upper[column] = 0
            assert down == pytest.approx(relaxed(program, lower, upper), abs=1e-3)
            assert node.probe(Row({column: 1}, lower=1), 1000) == pytest.approx(up, abs=1e-3)
        return column

    result = program.solve(branching=strongest, cuts="none")
    assert result.objective == program.optimum()
    assert calls(result, "strongest") > 1


def test_a_tableau_row_is_an_identity_with_one_basic_member():
    def inspect(point):
        lp, matrix = point.lp, matrix_of(point.lp)
        for place in range(len(lp.basis)):
            row = lp.tableau_row(place)
            assert row.columns + row.rows @ matrix == pytest.approx(0, abs=1e-7)
            basic = [(row.columns if kind == "column" else row.rows)[at] for kind, at in lp.basis]
            assert basic == pytest.approx(np.eye(len(basic))[place], abs=1e-7)

    assert calls(knapsacks(6).solve(cuts=inspect, node_limit=3), "inspect") > 0


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("seed", range(3))
def test_branching_on_rows_and_local_cuts_keep_the_optimum(seed, threads):
    program, seen = knapsacks(seed), []

    def by_count(node):
        count = node.values.sum()
        seen.extend(node.branching_rows)
        assert all(row.violation(node.values) < 1e-5 for row in node.branching_rows)
        if abs(count - round(count)) < 1e-3:
            return None
        items = range(12)
        return [[Row.of(items, upper=math.floor(count))], [Row.of(items, lower=math.ceil(count))]]

    def what_still_fits(point):
        taken = point.bounds[0] == 1
        room = program.upper - program.matrix @ taken
        too_heavy = (program.matrix > room[:, None]).any(axis=0) & ~taken
        yield Row.of(np.flatnonzero(too_heavy), upper=0, local=True)

    result = program.solve(branching=by_count, cuts=["none", what_still_fits], threads=threads)
    assert result.objective == program.optimum()
    assert calls(result, "what_still_fits") > 0
    assert seen


@BOTH_SENSES
def test_an_exact_bound_and_heuristic_end_the_search_at_the_root(maximize):
    program = knapsacks(7, maximize)
    best = program.solve(cuts="none")
    result = program.solve(
        cuts="none", bound=lambda node: best.objective, heuristic=lambda point: best.values
    )
    assert (result.objective, result.stats["nodes"]) == (program.optimum(), 1)
    assert best.stats["nodes"] > 1


@BOTH_SENSES
def test_a_node_order_sees_bounds_with_the_caller_s_sign(maximize):
    program, bounds = knapsacks(8, maximize), []

    def deepest(node):
        bounds.append(node.bound)
        return -node.depth

    assert program.solve(node_order=deepest, cuts="none").objective == program.optimum()
    assert (max if maximize else min)(bounds[1:]) == pytest.approx(program.optimum(), rel=0.2)


@BOTH_SENSES
def test_a_known_optimum_names_the_plug_in_that_removes_it(maximize):
    program = knapsacks(9, maximize)
    best = program.solve()

    def too_few(point):
        return Row.of(range(12), upper=best.values.sum() - 1)

    def too_hopeless(node):
        return 0.9 * best.objective

    for keyword, plugin in ("cuts", too_few), ("bound", too_hopeless):
        with pytest.raises(PluginError, match=plugin.__name__):
            program.solve(known_optimum=best, **{"cuts": "none", keyword: plugin})


def test_a_point_is_refused_after_its_callback_and_its_values_stay():
    kept = []
    knapsacks(1).solve(cuts=lambda point: kept.append((point, point.lp, point.values)))
    point, lp, values = kept[0]
    for read in lambda: point.values, lambda: point.bound, lambda: lp.duals:
        with pytest.raises(PluginError, match="valid only until its callback returned"):
            read()
    assert 0 < values.sum() < 12
