"""Refuses whole numbers and times that would be rounded on their way to `float64`.

The checks look at the input as it was given, since scikit-learn's validation already rounds it.
"""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import issparse

from ._types import Metric

# Up to here, float64 holds every whole number.
_EXACT = 2**53

_TO_NUMBERS = "subtract the earliest time, and divide by a unit such as np.timedelta64(1, 's')"


def check_points(X: Any, metric: Metric) -> None:
    """Distances and directions are unharmed by rounding; only differences can lose every digit."""
    if metric not in ("precomputed", "cosine"):
        check("X", X)


def check(name: str, values: Any) -> None:
    for where, array in _arrays(name, values):
        if array.dtype.kind in "Mm":
            if np.isnat(array).any():
                raise ValueError(f"{where} holds NaT, which is no time; leave those rows out")
            ticks = array.astype(np.int64)
            if (rounded := _first_rounded(ticks)) is not None:
                raise ValueError(
                    f"{where} holds the time {array[ticks == rounded][0]}, which float64 cannot "
                    f"hold exactly; {_TO_NUMBERS}"
                )
        elif array.dtype == object and array.size and isinstance(array.flat[0], date | timedelta):
            raise ValueError(f"{where} holds times, which are not numbers here; {_TO_NUMBERS}")
        elif (rounded := _first_rounded(array)) is not None:
            raise ValueError(
                f"{where} holds {rounded}, a whole number beyond 2**53 that float64 cannot hold "
                "exactly; subtract an offset such as the column's least value, or convert to "
                "float to accept the rounding"
            )


def _arrays(name: str, values: Any) -> Iterator[tuple[str, NDArray[Any]]]:
    """A data frame gives each column by itself, since one of floats would round the others."""
    if issparse(values):
        if values.dtype.kind in "iu":
            yield name, values.tocoo().data
    elif hasattr(values, "columns"):
        for heading, column in _columns(values):
            yield from _arrays(f"column {heading!r} of {name}", column)
    elif isinstance(values, list | tuple):
        array = np.asarray(values)
        may_be_rounded = array.dtype.kind == "f" and (np.abs(array) >= _EXACT).any()
        yield name, np.array(values, object) if may_be_rounded else array
    elif (array := np.asarray(values)).dtype.kind != "f":
        yield name, array
    else:
        # One missing value makes floats of a column of pandas, polars or Arrow.
        for method in ("dropna", "drop_nulls", "drop_null"):
            if array.ndim == 1 and hasattr(values, method) and np.isnan(array).any():
                yield name, np.asarray(getattr(values, method)())


def _columns(frame: Any) -> Iterator[tuple[Any, Any]]:
    if hasattr(frame, "items"):
        kinds = {dtype.kind if isinstance(dtype, np.dtype) else "O" for dtype in frame.dtypes}
        if "M" in kinds and len(kinds) > 1:
            # NumPy has no type for dates beside numbers, so they are only objects there.
            frame = frame.astype(dict.fromkeys(frame.select_dtypes("datetime").columns, object))
        return iter(()) if kinds == {"f"} else iter(frame.items())
    return ((heading, frame[heading]) for heading in getattr(frame, "column_names", frame.columns))


def _first_rounded(array: NDArray[Any]) -> int | None:
    if array.dtype.kind in "iu" and array.size:
        if int(array.min()) >= -_EXACT and int(array.max()) <= _EXACT:
            return None
        # The greatest values round up and out of the type, so they are kept below that.
        top = np.nextafter(float(np.iinfo(array.dtype).max), 0)
        rounded = array[np.minimum(array.astype(np.float64), top).astype(array.dtype) != array]
        return int(rounded[0]) if len(rounded) else None
    if array.dtype == object:
        try:
            large = array[np.abs(array.astype(np.float64)) >= _EXACT]
        except (TypeError, ValueError, OverflowError):
            # What is no number is refused later, in scikit-learn's words.
            return None
        for value in large:
            is_fraction = isinstance(value, str) and not value.strip().lstrip("+-").isdigit()
            if not is_fraction and np.isfinite(float(value)) and int(value) != int(float(value)):
                return int(value)
    return None
