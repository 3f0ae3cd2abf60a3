"""Rules for when two clusters must stay apart (Malzer and Baum, Sensors 21(10):3410, 2021).

Pass them to `HDBSCAN.fit`, which then takes the largest clusters that hide no conflict. Each array
has one value for each row of `X`.
"""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _whole_numbers
from ._rows import Rows
from ._types import Floats

__all__ = ["Constraint", "MaxGap", "Radar", "SameMode"]


@dataclass(frozen=True, eq=False)
class MaxGap:
    """Two clusters conflict if their means of `values` are more than `gap` apart."""

    values: ArrayLike
    gap: float

    def _checked(self, rows: Rows) -> Self:
        gap = _arguments.number("gap", self.gap)
        return replace(self, values=_numbers("values", self.values, rows), gap=gap)


@dataclass(frozen=True, eq=False)
class SameMode:
    """Two clusters conflict if their most frequent `categories` differ. The least wins a tie."""

    categories: ArrayLike

    def _checked(self, rows: Rows) -> Self:
        categories = rows.take(_arguments.column("categories", self.categories, rows.count))
        codes = np.unique(categories, return_inverse=True)[1]
        return replace(self, categories=codes.astype(np.int64))


@dataclass(frozen=True, eq=False)
class Radar:
    """Two clusters of radar detections conflict if they cannot be one vehicle.

    That is, if their most frequent `motion` codes differ, or their means are further apart than a
    threshold. The code `forward_motion` means travel along x, and any other along y.
    """

    x: ArrayLike
    y: ArrayLike
    velocity: ArrayLike
    motion: ArrayLike
    _: KW_ONLY
    max_along: float = 15.0
    max_across: float = 3.0
    max_velocity_gap: float = 4.0
    forward_motion: int = 0

    def _checked(self, rows: Rows) -> Self:
        motion = _numbers("motion", self.motion, rows)
        if not (np.isfinite(motion) & (motion == motion.round())).all():
            raise ValueError("motion must hold whole numbers, which are codes")
        return replace(
            self,
            x=_numbers("x", self.x, rows),
            y=_numbers("y", self.y, rows),
            velocity=_numbers("velocity", self.velocity, rows),
            motion=motion.astype(np.int64),
            max_along=_arguments.number("max_along", self.max_along),
            max_across=_arguments.number("max_across", self.max_across),
            max_velocity_gap=_arguments.number("max_velocity_gap", self.max_velocity_gap),
            forward_motion=_arguments.count("forward_motion", self.forward_motion, -(2**63)),
        )


Constraint: TypeAlias = MaxGap | SameMode | Radar


def _numbers(name: str, values: ArrayLike, rows: Rows) -> Floats:
    _whole_numbers.check(name, values)
    return np.array(rows.take(_arguments.column(name, values, rows.count)), np.float64)
