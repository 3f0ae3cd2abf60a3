"""What a pickle holds: an object's attributes, as plain values and arrays, and a version."""

from functools import cached_property
from typing import Any

_VERSION = 1
_VERSION_KEY = "_pickle_version"


class Stored:
    """Cached properties are left out of the pickle, and are worked out again when next used."""

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in vars(self).items() if not self._is_cache(name)}
        return {_VERSION_KEY: _VERSION, **state}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state[_VERSION_KEY] > _VERSION:
            raise ValueError(
                f"this pickled {type(self).__name__} has version {state[_VERSION_KEY]}, "
                f"but this release reads up to {_VERSION}; upgrade clusterbench"
            )
        vars(self).update(state)
        del vars(self)[_VERSION_KEY]

    def _forget(self, *names: str) -> None:
        """Removes every cached property, and those of `names` that are set."""
        for name in list(vars(self)):
            if name in names or self._is_cache(name):
                delattr(self, name)

    def _is_cache(self, name: str) -> bool:
        return isinstance(getattr(type(self), name, None), cached_property)
