"""The release's golden files are unchanged. Its own tests, in the other parts, open them."""

from pathlib import PurePath

from .interface import Findings
from .trees import ROOT, Broken, release, run

PATTERNS = [
    "crates/*/tests/golden/**/*",
    "crates/*/tests/it/*.bin",
    "datasets/fingerprints.toml",
    "datasets/samples/*",
]


def check() -> Findings:
    tracked = [ROOT / name for name in run("git", "ls-files", "-z").split("\0")]
    today = {_place(path.relative_to(ROOT)): path for path in tracked if path.is_file()}
    findings = {}
    for pattern in PATTERNS:
        files = sorted(path for path in release().glob(pattern) if path.is_file())
        if not files:
            raise Broken(f"the release has no {pattern}")
        for old in files:
            name = old.relative_to(release())
            new = ROOT / name if (ROOT / name).exists() else today.get(_place(name))
            if new is None:
                findings[str(name)] = "is gone"
            elif new.read_bytes() != old.read_bytes():
                findings[str(name)] = "has changed"
    return findings


def _place(path: PurePath) -> tuple[str, ...]:
    """A golden file may move to another crate along with its format."""
    return path.parts[2:] if path.parts[0] == "crates" else path.parts
