"""Fail if any module of calce imports itself through others, be it late or for types alone.

import-linter compares siblings, and so misses a circle between a package's `__init__` and what it holds.
"""

import sys
from graphlib import CycleError, TopologicalSorter

import grimp

graph = grimp.build_graph("calce", cache_dir=None)
try:
    TopologicalSorter({module: graph.find_modules_directly_imported_by(module) for module in graph.modules}).prepare()
except CycleError as circle:
    sys.exit(f"An import circle: {' <- '.join(circle.args[1])}")
