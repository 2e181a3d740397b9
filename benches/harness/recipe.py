"""Seeded cases."""

import random
from dataclasses import dataclass, replace

from . import network, product
from .case import Case, pose

# Random coefficients are whole numbers up to this size.
MAX_COEFFICIENT = 9


@dataclass(frozen=True)
class Recipe:
    """The words after `solve` and after `generate`, and the largest cost or demand, if any.

    `ordered` without an objective gets random coefficients of both signs.
    """

    problem: str
    family: str
    max_vertex_weight: int = 0

    def __str__(self) -> str:
        """As it stands in a table."""
        weights = f", vertex weights to {self.max_vertex_weight}" if self.max_vertex_weight else ""
        return f"{self.problem} on {self.family}{weights}"

    def draw(self, seed: int) -> Case:
        """The case of this seed."""
        text = product.generate(f"{self.family} --seed {seed}")
        case = pose(self.problem.split(), network.parse(text))
        size = case.network.size
        if case.problem == "ordered" and not case.coefficients:
            case = replace(case, coefficients=mixed_coefficients(size - 1, seed))
        if self.max_vertex_weight:
            case = replace(case, vertex_weights=_whole(size, 1, self.max_vertex_weight, seed))
        return case


def mixed_coefficients(count: int, seed: int) -> tuple[float, ...]:
    """Coefficients that change sign at random, which is the hard case of `ordered`."""
    return _whole(count, -MAX_COEFFICIENT, MAX_COEFFICIENT, seed)


def _whole(count: int, least: int, most: int, seed: int) -> tuple[float, ...]:
    draw = random.Random(seed)
    return tuple(float(draw.randint(least, most)) for _ in range(count))
