"""The public items of a set of crates, under every path that reaches them."""

from collections.abc import Iterator
from typing import Any, TypeAlias

from .interface import Interface
from .workspace import Json

# An item's kind and the path of its definition, which identify it across crates.
Key: TypeAlias = tuple[str, ...]

# The compiler implements these, and stable Rust cannot name them.
UNSTABLE = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


class Private(Exception):
    """A signature names one of our types that no public path reaches."""


class Items:
    """`names` are the paths to call items by, where an item has several."""

    def __init__(self, crates: dict[str, Json], names: frozenset[str] = frozenset()) -> None:
        self.interface = Interface()
        self.docs: dict[str, str] = {}
        self._crates = crates
        self._defined = {
            _key(crate, item["id"]): (crate, item)
            for crate in crates.values()
            for item in crate["index"].values()
            if item["crate_id"] == 0 and str(item["id"]) in crate["paths"]
        }
        paths: dict[Key, list[str]] = {}
        for name, crate in crates.items():
            for path, key in self._reach(name, _key(crate, crate["root"])):
                paths.setdefault(key, []).append(path)
            self.interface.offers |= {f"{name} feature {f}": "" for f in crate["features"]}
        self._names = {
            key: min(each, key=lambda p: (p not in names, not p.startswith(f"{key[1]}::"), p))
            for key, each in paths.items()
        }
        self.names = frozenset(self._names.values())

        for key, name in self._names.items():
            self.interface.offers |= dict.fromkeys(paths[key], name)
            if key in self._defined:
                self._describe(name, *self._defined[key])
        for crate in crates.values():
            for item in crate["index"].values():
                if "impl" in item["inner"] and item["crate_id"] == 0:
                    self._describe_impl(crate, item["inner"]["impl"])

    def _reach(self, path: str, key: Key) -> Iterator[tuple[str, Key]]:
        if key in self._defined or key[1] not in self._crates:
            yield path, key
        if key[0] == "module" and key in self._defined:
            crate, module = self._defined[key]
            for item in _members(crate, module["inner"]["module"]["items"]):
                if use := item["inner"].get("use"):
                    inner = path if use["is_glob"] else f"{path}::{use['name']}"
                    if str(use["id"]) in crate["paths"]:
                        yield from self._reach(inner, _key(crate, use["id"]))
                elif item["name"]:
                    yield from self._reach(f"{path}::{item['name']}", _key(crate, item["id"]))

    def _describe(self, name: str, crate: Json, item: Json) -> None:
        ((kind, inner),) = item["inner"].items()
        if item["docs"]:
            self.docs[name] = item["docs"]
        members, is_whole = _parts(crate, kind, inner)
        for member in members:
            self._describe(f"{name}::{member['name']}", crate, member)

        if kind == "trait":
            self.interface.demands[name] = [m["name"] for m in members if _is_required(m)]
            inner = {key: inner[key] for key in ("generics", "bounds", "is_dyn_compatible")}
        elif kind in ("struct", "enum", "variant"):
            # A caller may build or match these in full, so one more field or variant is a break.
            if is_whole and "non_exhaustive" not in item["attrs"]:
                self.interface.offers[f"{name} in full"] = " ".join(m["name"] for m in members)
            inner = inner.get("generics")
        elif kind == "function":
            # Callers do not see the names of parameters, but for `self`.
            inputs = [["self" * (n == "self"), type_] for n, type_ in inner["sig"]["inputs"]]
            header = {"is_unsafe": inner["header"]["is_unsafe"]}
            if inner["header"]["is_const"]:
                self.interface.offers[f"{name} as const"] = ""
            inner = [header, inner["generics"], inputs, "->", inner["sig"]["output"]]
        elif kind in ("constant", "assoc_const", "static"):
            inner = inner["type"]
        elif kind in ("module", "macro"):
            inner = None
        self.interface.offers[name] = f"{kind} {self._spell(crate, inner, strict=False)}".strip()

    def _describe_impl(self, crate: Json, impl: Json) -> None:
        if impl["blanket_impl"] or impl["is_negative"]:
            return
        try:
            owner, trait = (self._spell(crate, impl[key], strict=True) for key in ("for", "trait"))
        except Private:
            return
        if not trait:
            for member in _members(crate, impl["items"]):
                self._describe(f"{owner}::{member['name']}", crate, member)
        elif trait not in UNSTABLE:
            types = [m["inner"].get("assoc_type") for m in _members(crate, impl["items"])]
            spelled = self._spell(crate, types, strict=False)
            self.interface.offers[f"impl {trait} for {owner}"] = spelled

    def _spell(self, crate: Json, value: Any, *, strict: bool) -> str:
        """Any piece of a signature as text, which does not depend on where a type is defined."""
        if isinstance(value, list):
            return ", ".join(filter(None, (self._spell(crate, v, strict=strict) for v in value)))
        if not isinstance(value, dict):
            return str(value or "")
        if "id" in value and "path" in value:
            key = _key(crate, value["id"])
            if strict and key[1] in self._crates and key not in self._names:
                raise Private
            arguments = self._spell(crate, value["args"], strict=strict)
            return self._names.get(key, key[-1]) + (f"<{arguments}>" if arguments else "")
        if "borrowed_ref" in value:
            return "&" + self._spell(crate, value["borrowed_ref"], strict=strict)
        words = []
        for key, inner in value.items():
            text = key.removeprefix("is_") if inner is True else ""
            text = text or self._spell(crate, inner, strict=strict)
            is_compound = key in (
                "array",
                "dyn_trait",
                "impl_trait",
                "raw_pointer",
                "slice",
                "tuple",
            )
            words.append(f"{key}({text})" if is_compound else text)
        return " ".join(filter(None, words))


def _key(crate: Json, number: int) -> Key:
    summary = crate["paths"].get(str(number), {"kind": "", "path": ["", "?"]})
    return summary["kind"], *summary["path"]


def _members(crate: Json, numbers: list[int | None]) -> list[Json]:
    return [crate["index"][str(number)] for number in numbers if str(number) in crate["index"]]


def _parts(crate: Json, kind: str, inner: Any) -> tuple[list[Json], bool]:
    """The public fields, variants or trait items, and whether there are no others."""
    if kind == "trait":
        return _members(crate, inner["items"]), False
    if kind == "enum":
        return _members(crate, inner["variants"]), not inner["has_stripped_variants"]
    if kind not in ("struct", "variant"):
        return [], False
    if isinstance(inner["kind"], str):
        return [], True
    (fields,) = inner["kind"].values()
    if isinstance(fields, list):
        return _members(crate, fields), None not in fields
    return _members(crate, fields["fields"]), not fields["has_stripped_fields"]


def _is_required(member: Json) -> bool:
    ((kind, inner),) = member["inner"].items()
    return not inner[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]]
