"""What the checks against real peers share: the command under test."""

import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest
from browser import browser, page  # noqa: F401

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def binary() -> Path:
    """The release build, or whichever binary CLUSTERBENCH names."""
    path = Path(os.environ.get("CLUSTERBENCH", ROOT / "target/release/clusterbench")).resolve()
    assert path.is_file(), f"{path} is missing: run `cargo build --release`"
    return path


@pytest.fixture(scope="session")
def reference() -> Path:
    """The folder of reference data that CLUSTERBENCH_REFERENCE names."""
    folder = os.environ.get("CLUSTERBENCH_REFERENCE")
    if folder is None:
        pytest.skip("CLUSTERBENCH_REFERENCE is not set")
    return Path(folder).resolve()


@pytest.fixture
def clusterbench(binary: Path, tmp_path: Path) -> Callable[..., str]:
    """Runs the command in the test's own folder, and returns its standard output."""

    def run(*arguments: object) -> str:
        command = [str(binary), *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0, f"{command}\n{done.stderr}"
        return done.stdout

    return run
