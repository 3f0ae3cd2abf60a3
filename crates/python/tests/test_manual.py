"""The examples of docs/python.md run, in order, and their assertions hold."""

import re
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[3] / "docs/python.md"


@pytest.mark.usefixtures("shown")
def test_the_examples_run():
    blocks = re.findall(r"^```python\n(.*?)^```", PAGE.read_text(), re.DOTALL | re.MULTILINE)
    # The example for a cluster is for the reader's own; test_distributed.py makes the same call.
    local = [block for block in blocks if "Client(" not in block]
    assert len(local) == len(blocks) - 1 > 0
    names = {}
    for block in local:
        exec(block, names)
