"""The page of `explore` in headless Chromium: whatever it shows, its command gives the same."""

import shlex
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
from numpy.typing import NDArray
from playwright.sync_api import Page

Run = Callable[..., str]
Table = NDArray[np.float64]

NAME = "it's <b>.csv"
NOISE_GREY = (0xB8, 0xB8, 0xB8)

# After the next frame: how many pixels of the picture have each colour.
COUNT_COLOURS = """async () => {
  await new Promise(requestAnimationFrame);
  const canvas = document.getElementById("points");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const counts = new Map();
  for (const pixel of new Uint32Array(data.buffer)) counts.set(pixel, (counts.get(pixel) ?? 0) + 1);
  return [...counts].map(([pixel, count]) => [[0, 8, 16].map((by) => (pixel >> by) & 255), count]);
}"""


def blobs(rows: int = 1500) -> Table:
    rng = np.random.default_rng(3)
    blob = rng.integers(0, 7, rows)
    spread = rng.uniform(0.2, 1.0, 7)[blob, None]
    points = rng.uniform(-8, 8, (7, 2))[blob] + spread * rng.normal(size=(rows, 2))
    points[::20] = rng.uniform(-10, 10, points[::20].shape)
    return points


class Explorer:
    def __init__(self, tab: Page, run: Run, folder: Path) -> None:
        self.tab, self.run, self.folder = tab, run, folder
        self.seen: set[tuple[str, ...]] = set()

    def open(self, points: Table, flags: str) -> None:
        rows = (f"{x},{y},<i>point {row}" for row, (x, y) in enumerate(points))
        (self.folder / NAME).write_text("\n".join(["x,y,text", *rows]))
        self.run("explore", NAME, "-o", "page.html", *flags.split())
        self.tab.goto((self.folder / "page.html").as_uri())

    def command(self) -> str:
        return self.tab.inner_text("#command")

    def slide(self, slider: str, share: float) -> None:
        box = self.tab.locator(f"#{slider}").bounding_box()
        assert box is not None
        self.tab.mouse.click(box["x"] + share * box["width"], box["y"] + box["height"] / 2)

    def type(self, slider: str, value: object) -> None:
        self.tab.fill(f"#{slider}-value", str(value))
        self.tab.keyboard.press("Enter")

    def colours(self) -> dict[tuple[int, ...], int]:
        return {tuple(colour): count for colour, count in self.tab.evaluate(COUNT_COLOURS)}

    def assert_agrees(self) -> None:
        """The labels that the page saves are those of the command that it shows."""
        with self.tab.expect_download() as download:
            self.tab.click("#save")
        shown = tuple(Path(download.value.path()).read_text().splitlines())
        program, *arguments = shlex.split(self.command())
        assert program == "clusterbench"
        given = tuple(line.split(",")[0] for line in self.run(*arguments).splitlines())
        assert shown == given, self.command()
        clusters = len(set(given[1:]) - {"-1"})
        assert self.tab.inner_text("#summary").startswith(f"{clusters:,} cluster")
        self.seen.add(shown)


@pytest.fixture
def explorer(page: Page, clusterbench: Run, tmp_path: Path) -> Explorer:
    return Explorer(page, clusterbench, tmp_path)


@pytest.mark.parametrize("flags", ["", "--max-ranking 4 --connect"])
def test_druhg(explorer: Explorer, flags: str) -> None:
    explorer.open(blobs(), f"--algorithm druhg {flags}")
    explorer.assert_agrees()
    explorer.tab.get_by_role("button", name="Split").first.click()
    explorer.assert_agrees()
    for slider, share in [("min-size", 0.2), ("max-size", 0.6), ("edge", 0.2), ("min-size", 0.7)]:
        explorer.slide(slider, share)
        explorer.assert_agrees()
    explorer.type("max-size", 40)
    explorer.type("min-size", 4)
    explorer.tab.check("#fix-outliers")
    explorer.assert_agrees()
    for flag in ["--size-range 4,40", "--edge", "--exclude", "--fix-outliers"]:
        assert flag in explorer.command()
    assert len(explorer.seen) >= 6


@pytest.mark.parametrize("decimals", [12, 0])
def test_hdbscan(explorer: Explorer, decimals: int) -> None:
    """Whole numbers give duplicates and equal weights."""
    points = (3 * blobs()).round(decimals)
    points[7] = np.nan
    explorer.open(points, "--algorithm hdbscan --min-samples 4 --skip-invalid")
    explorer.assert_agrees()
    for share in [0.01, 0.4]:
        explorer.slide("min-cluster-size", share)
        explorer.assert_agrees()
    explorer.tab.check("#leaf")
    explorer.assert_agrees()
    for share in [0.05, 0.3, 0.7]:
        explorer.slide("cut", share)
        explorer.assert_agrees()
    explorer.type("cut", 2)
    explorer.assert_agrees()
    assert explorer.command().endswith("--cut 2")
    assert len(explorer.seen) >= 7


def test_the_picture_follows_the_controls_and_hovering_names_the_row(explorer: Explorer) -> None:
    # The third row is in the middle of the picture.
    points = np.vstack([[np.nan, 0], [-30, -30], [0, 0], [30, 30], blobs() + 15])
    explorer.open(points, "--skip-invalid --hover text")
    assert explorer.tab.inner_text("h1") == NAME
    before = explorer.colours()
    explorer.type("min-size", 1400)
    noise = explorer.colours()
    assert noise[NOISE_GREY] > 2 * before[NOISE_GREY]
    assert all(red == blue for red, _, blue in noise)
    assert any(red != blue for red, _, blue in before)

    explorer.tab.check("#show-tree")
    assert min(map(sum, explorer.colours())) < sum(NOISE_GREY)

    explorer.tab.hover("#stage")
    assert explorer.tab.inner_text("#tip").splitlines() == ["row 2", "noise", "text: <i>point 2"]
