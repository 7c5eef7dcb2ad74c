"""Print the lowest version that pyproject.toml allows of each dependency, as a file of constraints."""

import re
import tomllib

from lint import ROOT

project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in [
    *project["dependencies"],
    *(each for extra in project["optional-dependencies"].values() for each in extra),
]:
    if bound := re.match(r"([\w-]+)>=([\d.]+)", requirement):
        print(f"{bound[1]}=={bound[2]}")
