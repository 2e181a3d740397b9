"""The caller's ids, which are any hashable values, and the texts that the solver knows them by."""

from collections.abc import Hashable, Iterable

from spanwright._errors import InputError


class Ids:
    """The ids of a file, which are text already."""

    def own(self, text: str) -> Hashable:
        """The caller's id for a vertex of a result."""
        return text

    def text(self, own: Hashable, argument: str) -> str:
        """The solver's id for a vertex that an argument names."""
        return str(own)


class OwnIds(Ids):
    """The ids of a network that was built in Python."""

    def __init__(self, ids: Iterable[Hashable]) -> None:
        self.all = list(ids)
        if not self.all:
            raise InputError("the network has no vertices")
        self.texts = _distinct_texts(self.all)
        self._by_text = dict(zip(self.texts, self.all, strict=True))
        self._by_own = dict(zip(self.all, self.texts, strict=True))
        if len(self._by_own) < len(self.all):
            repeated = next(own for text, own in self._by_text.items() if self._by_own[own] != text)
            raise InputError(f"two vertices have the id {repeated!r}; give each its own")

    def own(self, text: str) -> Hashable:
        return self._by_text[text]

    def text(self, own: Hashable, argument: str) -> str:
        if own not in self._by_own:
            raise InputError(
                f"`{argument}` names {own!r}, but the network has no such vertex; "
                f"use its ids, such as {self.all[0]!r}"
            )
        return self._by_own[own]


def _distinct_texts(ids: list[Hashable]) -> list[str]:
    """The plainest texts that tell the ids apart, as `str` does not for 1 and "1"."""
    for spell in (str, repr):
        texts = [spell(own).encode(errors="backslashreplace").decode() for own in ids]
        if all(texts) and len(set(texts)) == len(texts):
            return texts
    return [f"{text} #{position}" for position, text in enumerate(texts)]
