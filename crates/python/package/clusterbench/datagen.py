"""The generators of the package `densired` 1.2.0, which give its points seed for seed."""

import json
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import combinations, islice
from typing import Any, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _native
from ._stored import Stored
from ._types import Floats

__all__ = ["densityDataGen", "seedSpreader"]

_Each: TypeAlias = float | Sequence[float]
_Distribution: TypeAlias = str | float | None


class densityDataGen(Stored):
    """DENSIRED (Jahn, Frey, Beer, Leiber and Seidl, 2024): density-connected clusters.

    A random walk lays out a skeleton of balls, the cores, for each cluster. Points are drawn from
    the cores, all at once by `generate_data`, or one at a time by iterating.

    A parameter for each cluster or connection is one number or a list. It is drawn at random for
    `clu_ratios=None`, `dens_factors=True`, `momentum=None`, `branch="Rand"`, `star="Rand"`,
    `con_momentum=None` and `con_dens_factors=None`. `verbose` adds a legend to pictures.
    """

    def __init__(
        self,
        dim: int = 2,
        clunum: int = 2,
        clu_ratios: Sequence[float] | None = None,
        core_num: int | Sequence[int] = 10,
        min_ratio: float = 0,
        ratio_noise: float = 0,
        domain_size: float = 20,
        radius: float = 1,
        step: float = 1,
        ratio_con: float = 0,
        connections: int | Sequence[str] = 0,
        seed: int = 0,
        dens_factors: _Each = False,
        momentum: _Each | None = 0.5,
        con_momentum: _Each | None = 0.9,
        min_dist: float = 1.1,
        con_min_dist: float = 0.9,
        step_spread: float = 0,
        max_retry: int = 5,
        verbose: bool = False,
        safety: bool = True,
        con_dens_factors: _Each | None = False,
        con_radius: float = 2,
        con_step: float = 2,
        branch: _Each | Literal["Rand"] = 0.05,
        star: _Each | Literal["Rand"] = 0,
        square: bool = False,
        random_start: bool = False,
        distribution: _Distribution | Sequence[_Distribution] = None,
        pos: Sequence[Sequence[float] | None] | None = None,
        con_distribution: _Distribution = None,
    ) -> None:
        if isinstance(distribution, Sequence) and not isinstance(distribution, str):
            distribution = ["uniform" if each is None else each for each in distribution]
        self._parameters = _to_json(
            dim=dim,
            clunum=clunum,
            clu_ratios=_or_random(clu_ratios),
            core_num=core_num,
            min_ratio=min_ratio,
            ratio_noise=ratio_noise,
            domain_size=domain_size,
            radius=radius,
            step=step,
            ratio_con=ratio_con,
            connections=connections,
            seed=seed,
            dens_factors=_factors(dens_factors),
            momentum=_or_random(momentum),
            con_momentum=_or_random(con_momentum),
            min_dist=min_dist,
            con_min_dist=con_min_dist,
            step_spread=step_spread,
            max_retry=max_retry,
            safety=bool(safety),
            con_dens_factors=_factors(con_dens_factors),
            con_radius=con_radius,
            con_step=con_step,
            branch=_or_random(branch),
            star=_or_random(star),
            square=bool(square),
            random_start=bool(random_start),
            distribution=distribution,
            pos=[] if pos is None else [_or_random(place) for place in pos],
            con_distribution=con_distribution,
        )
        self.dim, self.clunum, self.seed, self.verbose = int(dim), int(clunum), seed, verbose
        self.ratio_noise, self.ratio_con = ratio_noise, ratio_con
        self.init_stream()

    @cached_property
    def cores(self) -> dict[int, Floats]:
        """The centres of the cores by label: clusters from 0 up, connections from -2 down."""
        return {label: at.reshape(-1, self.dim) for label, _, at in self._skeleton.groups()}

    def generate_data(
        self,
        data_num: int,
        center: bool = False,
        non_zero: bool = False,
        seed: int | None = None,
        equal: bool = False,
    ) -> Floats:
        """`data_num` points, each with its label as the last column. Noise has -1.

        `center` makes a core's first point its centre, `non_zero` gives every core a point, and
        `equal` spreads a cluster's points evenly over its cores. `seed` is for the points alone.
        """
        switches = {"center": bool(center), "non_zero": bool(non_zero), "equal": bool(equal)}
        return self._skeleton.sample(_to_json(n=data_num, data_seed=seed, **switches))

    def init_stream(self, command: str = "", default_duration: int = 1000) -> None:
        """Starts the stream again, on a schedule such as "0|{500}(1#n|2)".

        A block that gives no duration lasts `default_duration` points. The empty schedule is one
        block of everything.
        """
        if not command.strip():
            command = "#".join([*map(str, self.cores), *(["n"] if self.ratio_noise else [])])
        schedule = (command, _arguments.count("default_duration", default_duration, 0))
        self._stream = self._skeleton.stream(*schedule)
        self._schedule, self._streamed = schedule, 0

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Floats:
        """The stream's next point, with its label last."""
        point = next(self._stream)
        self._streamed += 1
        return np.array(point)

    def toggle_verbose(self) -> None:
        """Switches the pictures' legend on or off."""
        self.verbose = not self.verbose

    def paint(
        self,
        dim1: int,
        dim2: int,
        data: ArrayLike | None = None,
        show_radius: bool = True,
        show_core: bool = True,
        cores: Mapping[int, Floats] | None = None,
    ) -> None:
        """Shows two coordinates of the cores, and of `data`."""
        self._show([(dim1, dim2)], data, show_radius, show_core, cores)

    def display_data(
        self,
        data: ArrayLike,
        show_radius: bool = False,
        show_core: bool = False,
        dims: Sequence[int] | None = None,
        dcount: int = 2,
    ) -> None:
        """Shows `data` for each pair among `dims`, or among the `dcount` widest dimensions."""
        self._show(self._planes(dims, dcount), data, show_radius, show_core)

    def display_cores(self, dims: Sequence[int] | None = None, dcount: int = 2) -> None:
        """Shows the skeleton, in the dimensions that `display_data` would."""
        self._show(self._planes(dims, dcount))

    def display_cores_selected(
        self, cores: Mapping[int, Floats], dims: Sequence[int] | None = None, dcount: int = 2
    ) -> None:
        """Shows a part of `self.cores`."""
        self._show(self._planes(dims, dcount), cores=cores)

    def display_stream(
        self,
        command: str = "",
        default_duration: int = 1000,
        show_core: bool = True,
        show_radius: bool = True,
    ) -> None:
        """Starts the stream on a schedule, and shows that."""
        self.init_stream(command, default_duration)
        self.display_current_stream(show_core, show_radius)

    def display_current_stream(self, show_core: bool = True, show_radius: bool = True) -> None:
        """Shows the cores of each block of the schedule, in the order written."""
        for text, parts in self._stream.blocks():
            cores = {label: self.cores[label][numbers] for label, numbers in parts}
            self._show(self._planes(None, 2), None, show_radius, show_core, cores, text)

    @cached_property
    def _skeleton(self) -> _native.Skeleton:
        return _native.Skeleton(self._parameters)

    @cached_property
    def _stream(self) -> _native.Stream:
        """After unpickling, the stream is played up to where it stood."""
        stream = self._skeleton.stream(*self._schedule)
        next(islice(stream, self._streamed, self._streamed), None)
        return stream

    def _planes(self, dims: Sequence[int] | None, dcount: int) -> list[tuple[int, int]]:
        if dims is None:
            widths = np.ptp(np.vstack(list(self.cores.values())), axis=0)
            dims = np.argsort(-widths, kind="stable")[:dcount].tolist()
        planes = list(combinations(sorted(set(dims)), 2))
        if not planes:
            raise ValueError(f"a picture needs two dimensions, but has only {list(dims)}")
        return planes

    def _show(
        self,
        planes: list[tuple[int, int]],
        data: ArrayLike | None = None,
        show_radius: bool = True,
        show_core: bool = True,
        cores: Mapping[int, Floats] | None = None,
        title: str = "",
    ) -> None:
        from . import _pictures

        if any(dim not in range(self.dim) for plane in planes for dim in plane):
            raise ValueError(f"the dimensions are numbered from 0 to {self.dim - 1}")
        points = None if data is None else np.asarray(data, np.float64)
        if points is not None and points.shape[1:] != (self.dim + 1,):
            raise ValueError(f"data must have {self.dim} columns and then one of labels")
        radii = {label: radius for label, radius, _ in self._skeleton.groups()}
        for plane in planes:
            _pictures.show_skeleton(
                plane,
                self.cores if cores is None else cores,
                radii if show_radius else None,
                points,
                centres=show_core,
                legend=self.verbose,
                title=title,
            )


def seedSpreader(
    n: int = 2_000_000,
    dim: int = 5,
    ratio_noise: float = 0.001,
    domain_size: float = 100_000,
    reset_counter: int = 100,
    restart_chance_mult: float = 10,
    radius: float = 100,
    seed: int = 0,
    verbose: bool = False,
    noise_adapt: bool | Literal["dim", "square"] = False,
    var_density: bool = False,
    step: float = False,
    gen: Literal["uniform", "paper"] = "uniform",
) -> Floats:
    """Gan and Tao's Seed Spreader: `n` points, each with its label as the last column.

    As in `densired`, `gen="paper"` is uniform in the ball, and "uniform" leans to its centre.
    `verbose` is ignored.
    """
    _arguments.choice("gen", gen, "uniform", "paper")
    if not isinstance(noise_adapt, str):
        noise_adapt = "dim" if noise_adapt else False
    parameters = _to_json(
        n=n,
        dim=dim,
        ratio_noise=ratio_noise,
        domain_size=domain_size,
        reset_counter=reset_counter,
        restart_chance_mult=restart_chance_mult,
        radius=radius,
        seed=seed,
        noise_adapt=noise_adapt or "off",
        var_density=bool(var_density),
        step=step or None,
        distribution="uniform" if gen == "paper" else "paper",
    )
    return _native.spread_seeds(parameters)


def _or_random(value: object) -> object:
    return "random" if value is None or (isinstance(value, str) and value == "Rand") else value


def _factors(value: object) -> object:
    if isinstance(value, bool | np.bool_):
        return "random" if value else 1
    return _or_random(value)


def _to_json(**parameters: object) -> str:
    return json.dumps({name: _plain(name, value) for name, value in parameters.items()})


def _plain(name: str, value: Any) -> object:
    """Without NumPy's types, and with a whole float such as 1e6 as an integer."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Sequence) and not isinstance(value, str):
        return [_plain(name, item) for item in value]
    if isinstance(value, float) and not np.isfinite(value):
        raise ValueError(f"{name} is {value}, but must be finite")
    return int(value) if isinstance(value, float) and value.is_integer() else value
