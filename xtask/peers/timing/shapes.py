"""Names for data sets, each made on first use and then kept."""

from dataclasses import dataclass
from pathlib import Path

from timing.process import job, run


@dataclass(frozen=True)
class Shape:
    """`kind` is a function of `timing.data` or `timing.real`, and `twist` one of the first."""

    kind: str
    dim: int
    rows: int
    twist: str = ""

    def __str__(self) -> str:
        return f"{self.kind} {self.dim}-D, {self.rows:,}"

    @property
    def path(self) -> Path:
        return Path("data", f"{self.kind}-{self.dim}-{self.rows}{self.twist}.npy").resolve()

    def make(self) -> Path:
        if not self.path.exists():
            self.path.parent.mkdir(exist_ok=True)
            make = job("data.make", self.path, self.kind, self.dim, self.rows, self.twist)
            run(make, self.path.parent)
        return self.path
