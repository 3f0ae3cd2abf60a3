"""The reports of `bench` and `tune`: the page in headless Chromium, the PDF through poppler."""

import csv
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import Page

NAME = "=1+1 <img src=x onerror=alert(1)> </svg> & 'so'"
TOOL = "<script>alert(2)</script>"

SUITE = f"""
name = "</title><b>mine"
[[dataset]]
name = "walk"
generator = "densired"
n = 1500
clunum = 4
core_num = 40
min_ratio = 0.1
ratio_noise = 0.1
vary = {{ dim = [2, 5] }}

[[dataset]]
name = "{NAME}"
file = "own.csv"
labels = [{{ tool = "{TOOL}", file = "theirs.csv", seconds = 2 }}]

[[algorithm]]
name = "dbscan"
eps = [-1, 0.3, 0.6, 1.2]
min_samples = [4, 8]

[[algorithm]]
name = "hdbscan"
auto = true
"""

# The words of each figure that leave its frame, or lie on other words.
MISPLACED_WORDS = """() => [...document.querySelectorAll("figure > svg")].flatMap((svg) => {
  const frame = svg.getBoundingClientRect();
  const words = [...svg.querySelectorAll("text")].map((it) => [it, it.getBoundingClientRect()]);
  const overlap = (a, b) => Math.min(
    Math.min(a.right, b.right) - Math.max(a.left, b.left),
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top));
  return words.filter(([, box], at) =>
    box.left < frame.left - 1 || box.right > frame.right + 1 ||
    box.top < frame.top - 1 || box.bottom > frame.bottom + 1 ||
    words.slice(0, at).some(([, other]) => overlap(box, other) > 3)
  ).map(([word]) => word.textContent);
})"""

BROKEN_IMAGES = """async () => {
  const images = [...document.querySelectorAll("svg image")].map((it) =>
    Object.assign(new Image(), { src: it.href.baseVal }).decode());
  return (await Promise.allSettled(images)).filter((it) => it.status == "rejected").length;
}"""


def table(path: Path) -> list[dict[str, str]]:
    with path.open() as file:
        return list(csv.DictReader(file))


def cells(page: Page, heading: str) -> list[list[str]]:
    """The rows of the first table under a heading."""
    title = page.get_by_role("heading", name=heading, exact=True)
    rows = title.locator("xpath=following::table[1]").locator("tr")
    return [row.split("\t") for row in rows.all_inner_texts()]


def words(page: Page) -> list[str]:
    return page.locator("svg text").all_text_contents()


def pdf_text(path: Path) -> str:
    done = subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True, check=True)
    assert not done.stderr
    return " ".join(done.stdout.split())


@pytest.fixture
def results(clusterbench, tmp_path) -> Path:
    clusterbench("generate", "densired", "-n", 300, "--clunum", 3, "-o", "own.csv")
    clusterbench("cluster", "kmeans", "own.csv", "-k", 5, "-o", "theirs.csv")
    (tmp_path / "suite.toml").write_text(SUITE)
    clusterbench("bench", "suite.toml", "--pdf", "--top", 2)
    return tmp_path / "results"


@pytest.fixture
def report(page, results, tmp_path) -> Page:
    """The page, opened far from the files that were written with it."""
    (tmp_path / "sent").mkdir()
    page.goto((results / "report.html").rename(tmp_path / "sent/report.html").as_uri())
    return page


def test_the_page_shows_the_winners_of_the_table_and_every_chart(report, results):
    for data in ["walk_2", "walk_5"]:
        best = next(row for row in table(results / "ranking.csv") if row["dataset"] == data)
        header, first, *_ = cells(report, data)
        shown = dict(zip(map(str.strip, header), first, strict=True))
        assert shown["algorithm"] == best["algorithm"]
        assert shown["ari"] == f"{float(best['ari']):.3f}"
    assert {row[0] for row in cells(report, "Leaderboard")[1:]} == {"dbscan", "hdbscan", TOOL}
    for start in ["truth", "Quality against time", "dbscan: ", "hdbscan: "]:
        assert sum(word.startswith(start) for word in words(report)) == 3, start
    assert "shared out" in report.inner_text("body")
    assert "eps" in cells(report, "Failed settings")[1][3]

    report.click("nav >> text=walk_5")
    assert 0 <= report.get_by_role("heading", name="walk_5").bounding_box()["y"] < 100


def test_nothing_overlaps_or_is_cut_off(report):
    assert report.evaluate(MISPLACED_WORDS) == []
    assert report.evaluate(BROKEN_IMAGES) == 0
    for width in [1200, 390]:
        report.set_viewport_size({"width": width, "height": 800})
        assert report.evaluate("document.documentElement.scrollWidth") <= width


def test_names_stay_text(report, results):
    assert report.title() == report.inner_text("h1") == "</title><b>mine"
    assert NAME in report.locator("h2").all_inner_texts()
    assert any(word.startswith(NAME[:12]) for word in words(report))
    assert report.locator("script, img, b").count() == 0
    assert table(results / "results.csv")[-1]["dataset"] == f"'{NAME}"


def test_the_pdf_has_the_best_settings_as_text(results):
    text = pdf_text(results / "report.pdf")
    assert NAME in text
    assert (text.count("#2: "), text.count("#3: ")) == (3, 0)
    assert f"#1: {table(results / 'ranking.csv')[0]['algorithm']} " in text


def test_the_command_on_the_page_of_tune_gives_its_labels(clusterbench, page, tmp_path):
    name = "it's <b>.csv"
    clusterbench("generate", "densired", "-n", 30_000, "--clunum", 4, "--dim", 3, "-o", name)
    clusterbench("tune", name, "--standardize", "--pdf")
    page.goto((tmp_path / "results/report.html").as_uri())
    program, *arguments = shlex.split(page.inner_text("pre"))
    assert program == "clusterbench"
    clusterbench(*arguments, "-o", "again.npy")
    labels = np.loadtxt(tmp_path / "results/labels.csv", skiprows=1)
    assert np.array_equal(np.load(tmp_path / "again.npy"), labels)

    assert page.evaluate(MISPLACED_WORDS) == []
    assert page.evaluate(BROKEN_IMAGES) == 0
    assert (tmp_path / "results/report.html").stat().st_size < 3e6
    assert f"clusterbench cluster {arguments[1]}" in pdf_text(tmp_path / "results/report.pdf")
