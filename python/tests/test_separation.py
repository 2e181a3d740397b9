"""`minimum_cuts` against every set of vertices."""

import random
from itertools import combinations

import numpy as np
import pytest

import spanwright


@pytest.mark.parametrize("directed", [False, True])
def test_a_light_cut_is_found_exactly_if_there_is_one(directed):
    outcomes = set()
    for seed in range(200):
        rng = random.Random(seed)
        arcs = [(*rng.sample(range(6), 2), rng.randint(0, 4) / 4) for _ in range(22)]
        both = arcs if directed else arcs + [(v, u, x) for u, v, x in arcs]
        root, *terminals = rng.sample(range(6), 3)
        sets = (set(own) for size in range(1, 6) for own in combinations(range(6), size))
        light = [
            own
            for own in sets
            if root not in own and own & set(terminals)
            if sum(x for u, v, x in both if v in own and u not in own) < 1.9
        ]
        columns = [np.array(own) if seed % 2 else own for own in zip(*arcs, strict=True)]
        found = spanwright.minimum_cuts(
            6, *columns, below=1.9, root=root, terminals=terminals, directed=directed
        )
        assert bool(found) == bool(light)
        assert all(set(own) in light for own in found)
        outcomes.add(bool(found))
    assert outcomes == {False, True}


@pytest.mark.parametrize(
    ("arcs", "cause"),
    [
        (([0], [3], [1]), "vertex 3"),
        (([0], [-1], [1]), "vertex -1"),
        (([0], [1, 2], [1]), "same length"),
        ((np.array([0.5]), [1], [1]), "integers"),
        (([0], [1], [np.nan]), "finite"),
    ],
)
def test_faulty_arcs_are_refused(arcs, cause):
    with pytest.raises(spanwright.InputError, match=cause):
        spanwright.minimum_cuts(3, *arcs, below=1)
