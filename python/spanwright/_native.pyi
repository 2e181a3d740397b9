# The compiled module, whose source is in python/src.

from collections.abc import Callable
from typing import TypeAlias, final

from typing_extensions import Buffer

from spanwright._cluster import Cluster

__version__: str

_Columns: TypeAlias = list[tuple[str, Buffer, list[str]]]
_Connect: TypeAlias = Callable[[str | None, int], Cluster]

@final
class Source:
    def __init__(self, pickled: bytes) -> None: ...
    @staticmethod
    def file(path: str) -> Source: ...
    @staticmethod
    def listing(
        name: str,
        vertices: int | list[str],
        vertex_data: _Columns,
        crs: str,
        notes: list[str],
        joined: tuple[Buffer, bool, _Columns] | Buffer | None,
    ) -> Source: ...
    def read(self, words: list[str]) -> Input: ...

@final
class Input:
    def summary(self) -> str: ...
    def is_geographic(self) -> bool: ...
    def vertices(self) -> list[tuple[str, str | None, list[float] | None]]: ...
    def edges(self) -> list[tuple[int, int, float]]: ...

@final
class Answer:
    def json(self) -> str: ...
    def text(self) -> str: ...
    def reading(self) -> str | None: ...
    def graph(self) -> str: ...
    def svg(self) -> str: ...
    def save(self, path: str) -> None: ...

def solve(
    words: list[str],
    source: Source,
    given: str,
    start: str | None,
    on_incumbent: Callable[[Answer], object] | None,
    is_cancelled: Callable[[], bool] | None,
    connect: _Connect,
) -> Answer: ...
def perform(
    common: bytes, task: bytes, program: list[str], is_cancelled: Callable[[], bool]
) -> bytes: ...
def main(words: list[str], program: list[str], connect: _Connect) -> int: ...
def key_columns(headings: list[str]) -> tuple[tuple[int, int] | None, int | None]: ...
