"""Today's tree, the release's tree, and running programs in them."""

import os
import shutil
import subprocess
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COMMIT = (ROOT / ".ci/release").read_text().strip()
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
WORK = TARGET / "compat"


class Broken(Exception):
    """A check could not be carried out, which no line in a list excuses."""


def run(
    *words: str | Path, cwd: Path = ROOT, check: bool = True, env: dict[str, str] | None = None
) -> str:
    """The standard output of a program. Its standard error is shown as it comes."""
    env = os.environ | (env or {})
    done = subprocess.run(words, cwd=cwd, env=env, stdout=subprocess.PIPE, text=True)
    if check and done.returncode:
        raise Broken(f"`{' '.join(map(str, words[:3]))} ...` failed; its errors are above")
    return done.stdout


@cache
def release() -> Path:
    """The release's files. They are kept between runs, so that cargo builds them once."""
    tree = WORK / COMMIT
    if not tree.exists():
        partial = emptied(WORK / "partial")
        run("git", "archive", "--output", WORK / "release.tar", COMMIT)
        run("tar", "--extract", "--file", WORK / "release.tar", cwd=partial)
        partial.rename(tree)
    return tree


def emptied(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def write(path: Path, content: str | bytes) -> None:
    """Leaves a file alone if it would not change, since cargo goes by its time."""
    content = content.encode() if isinstance(content, str) else content
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def listed(name: str) -> list[str]:
    """The entries of a list in `.ci`, each of which must give its reason."""
    entries = []
    for line in (ROOT / ".ci" / name).read_text().splitlines():
        if line.strip() and not line.startswith("#"):
            entry, _, reason = line.partition(" # ")
            if not reason.strip():
                raise SystemExit(f'.ci/{name}: `{line}` needs " # " and a reason')
            entries.append(entry.strip())
    return entries
