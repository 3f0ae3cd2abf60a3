"""An interface as plain facts, in any language, and what breaks between two of them."""

from dataclasses import dataclass, field
from typing import TypeAlias

from .trees import Broken

# From the name of a test or an item to what is wrong with it.
Findings: TypeAlias = dict[str, str]


@dataclass
class Interface:
    offers: dict[str, str] = field(default_factory=dict)
    """From each name that a caller may use to what must stay the same about it."""
    demands: dict[str, list[str]] = field(default_factory=dict)
    """From a name to all that its users must supply or handle, which may not grow."""

    def broken_by(self, today: "Interface", what: str) -> Findings:
        if not self.offers:
            raise Broken(f"found no {what} in the release")
        print(f"compat: comparing {len(self.offers)} {what}", flush=True)
        findings = {}
        for name, was in self.offers.items():
            if name not in today.offers:
                findings[name] = "is gone"
            elif today.offers[name] != was:
                findings[name] = f"was `{was}`, and is now `{today.offers[name]}`"
        for name, before in self.demands.items():
            if added := sorted(set(today.demands.get(name, [])) - set(before)):
                findings[name] = f"now demands {', '.join(added)}"
        return findings
