"""The caller's ids, which are any hashable values, and the texts that the solver knows them by."""

import copy
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import Self

from spanwright._errors import InputError


class Ids:
    """The ids of a file, which are text already."""

    _are_in_order = True
    _has_places = False

    def reordered(self) -> Self:
        """The same ids, for a network whose vertices the solver has shuffled."""
        other = copy.copy(self)
        other._are_in_order = False
        return other

    def with_places(self) -> Self:
        """The same ids, for a network that places may join. Those go by their texts."""
        other = self.reordered()
        other._has_places = True
        return other

    def own(self, text: str) -> Hashable:
        """The caller's id for a vertex of a result."""
        return text

    def text(self, own: Hashable, argument: str) -> str:
        """The solver's id for a vertex that an argument names."""
        return str(own)

    def kept(self, count: int | None, texts: Callable[[], list[str]]) -> Sequence[Hashable]:
        """The ids of a network that was read, which has `count` vertices with these texts."""
        return list(map(self.own, texts()))


class OwnIds(Ids):
    """The ids of a network that was built in Python."""

    # The default serves the ids in a result that version 0.1.0 has pickled.
    are_positions = False

    def __init__(self, ids: Iterable[Hashable]) -> None:
        self.all: Sequence[Hashable] = ids if isinstance(ids, range) else list(ids)
        if not self.all:
            raise InputError("the network has no vertices")
        # The ids 0 to n - 1 cross as their number, and need no table until an argument names one.
        self.are_positions = self.all == range(len(self.all))
        if not self.are_positions and len(self.positions) < len(self.all):
            repeated = next(own for at, own in enumerate(self.all) if self.positions[own] != at)
            raise InputError(f"two vertices have the id {repeated!r}; give each its own")
        self.texts = [] if self.are_positions else _distinct_texts(self.all)

    @cached_property
    def positions(self) -> dict[Hashable, int]:
        """The place of each id in `all`."""
        return {own: position for position, own in enumerate(self.all)}

    @cached_property
    def _by_text(self) -> dict[str, Hashable]:
        texts = map(str, self.all) if self.are_positions else self.texts
        return dict(zip(texts, self.all, strict=True))

    def own(self, text: str) -> Hashable:
        if self._has_places:
            return self._by_text.get(text, text)
        return int(text) if self.are_positions else self._by_text[text]

    def kept(self, count: int | None, texts: Callable[[], list[str]]) -> Sequence[Hashable]:
        are_all = self._are_in_order and count == len(self.all)
        return self.all if are_all else super().kept(count, texts)

    def text(self, own: Hashable, argument: str) -> str:
        if own not in self.positions:
            if self._has_places and str(own) not in self._by_text:
                return str(own)
            raise InputError(
                f"`{argument}` names {own!r}, but the network has no such vertex; "
                f"use its ids, such as {self.all[0]!r}"
            )
        position = self.positions[own]
        return str(position) if self.are_positions else self.texts[position]


def _distinct_texts(ids: Sequence[Hashable]) -> list[str]:
    """The plainest texts that tell the ids apart, as `str` does not for 1 and "1"."""
    for spell in (str, repr):
        texts = [spell(own).encode(errors="backslashreplace").decode() for own in ids]
        if all(texts) and len(set(texts)) == len(texts):
            return texts
    return [f"{text} #{position}" for position, text in enumerate(texts)]
