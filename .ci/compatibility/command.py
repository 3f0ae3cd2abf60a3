"""The release's subcommands, flags and output columns still exist."""

import csv
import json
import os
import re
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import workspace
from .interface import Findings, Interface
from .trees import ROOT, WORK, Broken, emptied, release, run


def check() -> Findings:
    old, today = workspace.executable("release-command"), workspace.executable("clusterbench")
    findings = _flags(old, release()).broken_by(_flags(today, ROOT), "flags and values")
    columns, failures = _columns(old)
    if failures:
        raise Broken(f"the release fails its own manual: {failures}")
    columns_today, failures = _columns(today)
    return findings | failures | columns.broken_by(columns_today, "output columns")


def _flags(program: Path, tree: Path) -> Interface:
    """Read from `--help`. Aliases that it does not show are found in the source, and tried."""
    source = "".join(path.read_text() for path in tree.glob("crates/clusterbench/src/**/*.rs"))
    lists = re.findall(r'\balias(?:es)? = ("[^"]*"|\[[^]]*\])', source)
    unshown = sorted({f"--{name}" for each in lists for name in re.findall(r'"(.*?)"', each)})
    unshown += re.findall(r'Some\("(-\w+)"\) =>', source)

    interface = Interface()
    waiting: list[list[str]] = [[]]
    while waiting:
        words = waiting.pop()
        name, text = " ".join(["clusterbench", *words]), run(program, *words, "--help")
        interface.offers[name] = ""
        commands = re.search(r"^Commands:\n(.*?)\n\n", text, re.M | re.S)
        for command, rest in _entries(commands[1] if commands else "", r"  \w\S*"):
            if command != "help":
                waiting += [[*words, each] for each in [command, *_bracket("alias(?:es)?", rest)]]
        _read_help(interface, name, text)
        for flag in unshown:
            tried = subprocess.run([program, *words, flag], capture_output=True, text=True)
            if "a value is required" in tried.stderr:
                interface.offers.setdefault(f"{name} {flag}", "takes a value")
    return interface


def _read_help(interface: Interface, command: str, text: str) -> None:
    usage = re.findall(r"^Usage: (.*?)\n\n", text, re.M | re.S)[0]
    required = re.findall(r"--\S+ <.*?>|<.*?>", usage)
    interface.demands[command] = [word.split()[0] for word in required if word.startswith("--")]
    count = sum(word.startswith("<") for word in required)
    interface.demands[command] += [f"argument {n + 1}" for n in range(count)]

    position = 0
    for head, rest in _entries(text, r"(?:  -\w|      --\w|  [<\[])(?:\S| (?! ))*"):
        if head.startswith("-"):
            names = re.findall(r"(?:^|, )(--?[\w-]+)", head) + _bracket(
                "(?:short )?alias(?:es)?", rest
            )
            form = "may take a value" if "[" in head else "takes a value" if "<" in head else ""
        else:
            position += 1
            names, form = [f"argument {position}"], ""
        values = _bracket("possible values", rest)
        values += re.findall(r"^ +- ([^\s:]+)", rest.partition("Possible values:")[2], re.M)
        # A default of several words is prose, which may be reworded.
        defaults = re.findall(r"\[default:\s+([^\s\]]+)\]", rest)
        for name in names:
            interface.offers[f"{command} {name}"] = form
            interface.offers |= {f"{command} {name} {value}": "" for value in values}
            interface.offers |= {f"{command} {name} by default": value for value in defaults}


def _entries(text: str, head: str) -> Iterator[tuple[str, str]]:
    """Each head at the start of a line, and the more deeply indented text that follows it."""
    for found in re.finditer(rf"^({head})(.*(?:\n(?: {{7}}.*|$))*)", text, re.M):
        yield found[1].strip(), found[2]


def _bracket(label: str, text: str) -> list[str]:
    lists = re.findall(rf"\[{label}: (.*?)\]", " ".join(text.split()))
    return [word for each in lists for word in each.split(", ")]


def _columns(program: Path) -> tuple[Interface, Findings]:
    """Follows the release's manual, and notes the columns of every table that it leads to."""
    work = emptied(WORK / "manual")
    (work / "clusterbench").symlink_to(program)
    pages = [release() / "README.md", *sorted(release().glob("docs/*.md"))]
    interface = Interface()
    failures: Findings = {}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for columns, failed in pool.map(lambda page: _follow(page, work), pages):
            interface.offers |= dict.fromkeys(columns, "")
            failures |= failed
    return interface, failures


def _follow(page: Path, work: Path) -> tuple[list[str], Findings]:
    folder, columns, failures = emptied(work / page.name), [], {}
    env = os.environ | {"PATH": f"{work}:{os.environ['PATH']}"}
    for kind, body in re.findall(r"^```([^\n]*)\n(.*?)^```", page.read_text(), re.M | re.S):
        if title := re.search(r'title="(.*)"', kind):
            (folder / title[1]).write_text(body)
        for line in body.replace("\\\n", " ").splitlines():
            if kind == "sh" and line.startswith("clusterbench "):
                name = f"{page.name} `{' '.join(line.split())}`"
                done = subprocess.run(line, shell=True, cwd=folder, env=env, capture_output=True)
                if done.returncode:
                    failures[name] = f"fails: {done.stderr.decode().strip()}"
                columns += [f"{name} column {column}" for column in _heading(done.stdout)]
    for file in sorted(folder.rglob("*.[ct]sv")):
        name = f"{page.name} {file.relative_to(folder)}"
        columns += [f"{name} column {column}" for column in _heading(file.read_bytes())]
    return columns, failures


def _heading(output: bytes) -> list[str]:
    """The keys of a JSON object, or the names above a table with commas or tabs."""
    if output.startswith(b"{"):
        return list(json.loads(output))
    line = output.partition(b"\n")[0].decode()
    cells = next(csv.reader([line], delimiter="\t" if "\t" in line else ","))
    return cells if all(re.fullmatch(r"[^\W\d]\S*", cell) for cell in cells) else []
