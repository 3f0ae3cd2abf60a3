"""Calls one function of this package, named as `module.function`, with arguments in JSON."""

import importlib
import json
import sys

if __name__ == "__main__":
    module, function = sys.argv[1].split(".")
    getattr(importlib.import_module(f"timing.{module}"), function)(*json.loads(sys.argv[2]))
