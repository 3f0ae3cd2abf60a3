"""Prints the interface of the package `clusterbench` that is on Python's path, as JSON."""

import dis
import inspect
import json
import pkgutil
import sys
from dataclasses import asdict
from functools import cached_property
from importlib import import_module
from itertools import pairwise
from types import ModuleType
from typing import Any
from unittest.mock import MagicMock

from .interface import Interface

PACKAGE = "clusterbench"
interface = Interface()


def is_ours(value: Any) -> bool:
    return str(getattr(value, "__module__", "")).partition(".")[0] == PACKAGE


def describe_module(module: ModuleType) -> None:
    own = [name for name, value in vars(module).items() if is_ours(value) and name[0] != "_"]
    for name in getattr(module, "__all__", own):
        describe(f"{module.__name__}.{name}", getattr(module, name), ())
    if hasattr(module, "__version__"):
        interface.offers[f"{module.__name__}.__version__"] = ""


def describe(name: str, value: Any, within: tuple[type, ...]) -> None:
    interface.offers[name] = ""
    if not is_ours(value):
        return
    if inspect.isclass(value) or inspect.isfunction(value):
        describe_call(name, value)
    if inspect.isclass(value):
        describe_members(name, value, within)


def describe_call(name: str, function: Any) -> None:
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    interface.demands[name] = []
    for position, parameter in enumerate(parameters, 1):
        argument = f"{name}({parameter.name})"
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            interface.offers[f"{name}({parameter.kind.description})"] = ""
            continue
        if parameter.kind != parameter.POSITIONAL_ONLY:
            interface.offers[argument] = ""
        if parameter.kind != parameter.KEYWORD_ONLY:
            interface.offers[f"{argument} by position"] = str(position)
        if parameter.default is parameter.empty:
            interface.demands[name].append(parameter.name)
        else:
            interface.offers[f"{argument} by default"] = repr(parameter.default)


def describe_members(name: str, owner: type, within: tuple[type, ...]) -> None:
    members = dict(inspect.getmembers(owner))
    for base in filter(is_ours, owner.__mro__):
        methods = filter(inspect.isfunction, vars(base).values())
        steps = [step for method in methods for step in dis.get_instructions(method)]
        stores = [(on, step) for on, step in pairwise(steps) if step.opname == "STORE_ATTR"]
        assigned = [step.argval for on, step in stores if on.argrepr.endswith("self")]
        members = dict.fromkeys([*inspect.get_annotations(base), *assigned]) | members
    for member, value in members.items():
        if member[0] == "_" and member not in ("__iter__", "__next__", "__len__", "__getitem__"):
            continue
        describe(f"{name}.{member}", value, within)
        # A class that is not exported is public through the member that returns it.
        getter = value.func if isinstance(value, cached_property) else getattr(value, "fget", value)
        if inspect.isfunction(getter) and is_ours(getter):
            result = getter.__annotations__.get("return")
            result = getter.__globals__.get(result) if isinstance(result, str) else result
            if inspect.isclass(result) and is_ours(result) and result not in (*within, owner):
                describe_members(f"{name}.{member}", result, (*within, owner))


def main() -> None:
    # The compiled module is private, and without it the release needs no build.
    sys.modules[f"{PACKAGE}._native"] = MagicMock()
    package = import_module(PACKAGE)
    describe_module(package)
    for module in pkgutil.iter_modules(package.__path__):
        if not module.name.startswith("_"):
            describe_module(import_module(f"{PACKAGE}.{module.name}"))
    print(json.dumps(asdict(interface)))


if __name__ == "__main__":
    main()
