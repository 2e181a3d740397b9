"""`milp` on arrays, PuLP problems and files."""

import json
import pickle

import numpy as np
import pulp
import pytest
import scipy.optimize
import scipy.sparse as sparse
from programs import knapsacks, random_program
from scipy.optimize import Bounds, LinearConstraint

import spanwright
from spanwright import InputError, PluginError, Row

C = [-3, -5, 2]
A = np.array([[2, 3, -1], [1, -1, 0], [0, 2, 1]])
SIDES = [12.5, 1, 7]


@pytest.mark.parametrize("threads", [1, 2])
def test_programs_with_held_back_rows_equal_brute_force(threads):
    statuses = set()
    for seed in range(1000 * threads, 1000 * (threads + 1)):
        program = random_program(seed)
        result = program.solve(given=seed % 3, threads=threads)
        optimum = program.optimum()
        assert result.status == ("infeasible" if optimum is None else "optimal"), seed
        assert result.objective == optimum, seed
        assert optimum is None or (program.points() == result.values).all(axis=1).any(), seed
        statuses.add(result.status)
    assert len(statuses) == 2


def test_a_program_is_unbounded_only_if_its_lazy_rows_leave_it_so():
    model = {"c": [1, 1], "integrality": 1, "maximize": True, "constraints": ([1, -1], 0, 0)}
    assert spanwright.milp(**model).status == "unbounded"
    result = spanwright.milp(**model, lazy=lambda point: Row({0: 2, 1: 1}, upper=100))
    assert (result.status, result.objective) == ("optimal", 66)


@pytest.mark.parametrize(
    "arguments",
    [
        {"constraints": LinearConstraint(A, ub=SIDES)},
        {"constraints": (A, -np.inf, SIDES), "integrality": 1},
        {"constraints": (sparse.coo_matrix(A), -np.inf, SIDES), "integrality": [True, 0, 1]},
        {"constraints": [(row, -np.inf, side) for row, side in zip(A, SIDES, strict=True)]},
        {"constraints": [LinearConstraint(A[:2], ub=SIDES[:2]), (A[2], -3, 7)], "integrality": 1},
        {"constraints": [LinearConstraint(row, ub=6) for row in A], "bounds": Bounds(-2, 9)},
        {"bounds": ([0, 1, -4.5], [2.5, 3, 0]), "integrality": [1, 0, 1]},
        {"constraints": (A, -np.inf, SIDES), "bounds": (2, [9, 9, 3]), "integrality": [2, 3, 2]},
        {"constraints": (A, -np.inf, SIDES), "options": {"presolve": False, "time_limit": 60}},
    ],
)
def test_each_form_of_scipy_s_arguments_gives_scipy_s_optimum(arguments):
    ours = spanwright.milp(C, **arguments)
    assert ours.success
    assert ours.fun == pytest.approx(scipy.optimize.milp(C, **arguments).fun)
    assert ours.x @ C == pytest.approx(ours.fun)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"c": [[1, 2], [3, 4]]}, "one dimension"),
        ({"c": [1, np.nan, 2]}, "cost of column 1"),
        ({"c": ["a", "b", "c"]}, "real numbers"),
        ({"integrality": [1, 1]}, "give one number, or 3"),
        ({"integrality": 0.5}, "0, 1, 2 or 3"),
        ({"integrality": 2}, "two finite `bounds`"),
        ({"bounds": [(0, 1)] * 3}, "a pair"),
        ({"constraints": (A[:, :2], 0, 1)}, "for 3 columns"),
        ({"constraints": A}, "LinearConstraint"),
        ({"options": {"mip_gap": 1}}, "'mip_gap'"),
        ({"start": [1, 2]}, "2 values for 3 columns"),
        ({"cuts": "gomery"}, "gomory"),
        ({"cluster": True}, "cluster"),
    ],
)
def test_faulty_arguments_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        spanwright.milp(**{"c": C} | arguments)


def production():
    """Its optimum is 33 + 10, at (3, 4, 1)."""
    problem = pulp.LpProblem("production", pulp.LpMaximize)
    x, y = (problem.add_variable(name, 0, 9, pulp.LpInteger) for name in "xy")
    z = problem.add_variable("z", None, 1)
    problem += 3 * x + 5 * y + 4 * z + 10
    problem += 2 * x + 3 * y + z + 1 <= 20
    problem += x - y >= -1
    problem += z >= 0.5
    return problem, (x, y, z)


def test_a_pulp_problem_gets_its_values_and_status():
    problem, variables = production()
    result = spanwright.milp(problem)
    assert result.objective == pytest.approx(43)
    assert [result.values[own] for own in variables] == pytest.approx([3, 4, 1])
    assert pulp.value(problem.objective) == pytest.approx(43)
    assert problem.status == pulp.LpStatusOptimal
    problem += variables[0] >= 10
    assert spanwright.milp(problem).values is variables[0].varValue is None
    assert problem.status == pulp.LpStatusInfeasible


@pytest.mark.parametrize(
    "row",
    [
        lambda x, y: x + 2 * y + 1 <= 10,
        lambda x, y: Row({x: 1, y: 2}, upper=9),
        lambda x, y: Row(x + 2 * y + 1, upper=10),
    ],
)
def test_a_lazy_row_is_written_in_pulp_s_variables(row):
    problem, (x, y, _) = production()

    def lazy(point):
        if point.values[x] + 2 * point.values[y] > 9 + point.tolerance:
            yield row(x, y)

    assert spanwright.milp(problem, lazy=lazy).objective == pytest.approx(41)
    assert x.varValue + 2 * y.varValue <= 9


def test_a_variable_that_the_pulp_problem_lacks_is_named():
    stray = pulp.LpProblem().add_variable("stray")
    with pytest.raises(PluginError, match="stray is in neither"):
        spanwright.milp(production()[0], lazy=lambda point: stray <= 1)


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_a_file_is_solved_with_rows_by_name_or_number(ending, tmp_path):
    problem, path = production()[0], tmp_path / f"production.{ending}"
    problem.objective.constant = 0
    (problem.writeLP if ending == "lp" else problem.writeMPS)(str(path))
    result = spanwright.milp(path, maximize=True)
    assert dict(zip(result.names, result.values, strict=True)) == {"x": 3, "y": 4, "z": 1}
    row = Row({"x": 1, result.names.index("y"): 2}, upper=9)
    assert spanwright.milp(path, maximize=True, lazy=lambda _: row).objective == pytest.approx(31)
    assert spanwright.milp(path, maximize=False).objective == pytest.approx(2)
    with pytest.raises(InputError, match="the input"):
        spanwright.milp(path, checkpoint=path)


def test_a_search_is_watched_traced_stopped_and_resumed(tmp_path):
    program, shown = knapsacks(1), []
    files = {"checkpoint": tmp_path / "run.ckpt", "trace": tmp_path / "run.jsonl"}
    options = {"node_limit": 2, "cuts": "none", "start": np.zeros(12)}
    first = program.solve(on_incumbent=shown.append, **options, **files)
    assert first.stopped_by == "node-limit"
    assert shown[-1].objective == first.objective <= program.optimum() <= first.bound
    assert json.loads(files["trace"].read_text().splitlines()[-1])["bound"] == first.bound
    assert "upper bound" in str(pickle.loads(pickle.dumps(first)))
    assert program.solve(resume=files["checkpoint"], cuts="none").objective == program.optimum()


def test_a_start_is_the_first_incumbent():
    program, shown = knapsacks(2), []
    best = program.solve()
    program.solve(start=best, on_incumbent=shown.append)
    assert [own.objective for own in shown] == [program.optimum()]


def test_a_comparison_of_maximised_programs_sees_a_lost_optimum():
    settings = {
        "default": {},
        "stopped": {"node_limit": 1},
        "one item": {"lazy": lambda point: Row.of(range(12), upper=1)},
    }

    def solve(program, **options):
        return program.solve(**options)

    sound = {name: settings[name] for name in ("default", "stopped")}
    assert spanwright.compare(solve, [knapsacks(3)], sound, seeds=2).disagreements == []
    [warning] = spanwright.compare(solve, [knapsacks(3)], settings).disagreements
    assert "one item (seed 0) claims that there is none above" in warning


def test_a_mask_is_not_read_as_the_columns_0_and_1():
    row = Row.of([False, True, True], upper=1)
    with pytest.raises(PluginError, match="not a mask"):
        spanwright.milp([-1, -2, -4], integrality=1, bounds=(0, 1), lazy=lambda _: [row])
