"""Numbers on their way to and from the compiled module. NumPy is used only where it is given."""

from array import array
from collections.abc import Iterable
from typing import Any

from spanwright._errors import InputError


def integers(values: Iterable[Any], name: str) -> Any:
    """A buffer of 64-bit integers."""
    try:
        return _packed(values, "q", "iu")
    except (TypeError, OverflowError) as cause:
        raise InputError(f"{name} must be a flat list or array of integers") from cause


def doubles(values: Iterable[Any], name: str) -> Any:
    """A buffer of doubles."""
    try:
        return _packed(values, "d", "biuf")
    except (TypeError, OverflowError) as cause:
        raise InputError(f"{name} must be a flat list or array of numbers") from cause


def _packed(values: Any, code: str, kinds: str) -> Any:
    if hasattr(values, "__array__"):
        values = values.__array__()
        if values.ndim != 1 or (len(values) and values.dtype.kind not in kinds + "O"):
            raise TypeError(f"an array of {values.dtype} with {values.ndim} dimensions")
        if values.dtype.kind != "O":
            return values.astype(code)
    return array(code, values)
