"""The guide's code, run as one script."""

import re
from itertools import pairwise, permutations
from pathlib import Path

import numpy as np

GUIDE = Path(__file__).parents[2] / "docs" / "guide.md"


def test_the_guide_does_what_it_says(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    script, names = "\n".join(re.findall(r"```python\n(.*?)```", GUIDE.read_text(), re.S)), {}
    exec(compile(script, str(GUIDE), "exec"), names)

    printed = capsys.readouterr().out
    assert "depth 0, bound" in printed
    assert re.search(r"from short_paths: x\[\(\d+, \d+\)\] \+ ", printed)
    assert {run.status for run in names["comparison"].runs} == {"optimal"}
    assert (tmp_path / "profile.svg").exists()
    assert (names["result"].status, sorted(names["tour"])) == ("optimal", list(range(40)))

    # Two groups, between which the degrees alone would leave no edge.
    places = names["places"][:8] + np.repeat([[0, 0], [5000, 0]], 4, axis=0)
    far = np.linalg.norm(places[:, None] - places, axis=2).round()
    tours = (pairwise((0, *order, 0)) for order in permutations(range(1, 8)))
    shortest = min(sum(far[edge] for edge in tour) for tour in tours)
    assert names["shortest_tour"](places)[0].objective == shortest
