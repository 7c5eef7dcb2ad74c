"""The close of a quarter so far: the quarter's own steps, on one month or two."""

from calce.assets.insurer import close
from calce.core.periods import MONTHLY, months

GRAPH = close.GRAPH.repeated(MONTHLY, months())
