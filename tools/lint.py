"""Run ruff, strict mypy and the import rules: `python tools/lint.py`.

Four top-level folders are installed as subpackages of `calce`. mypy and import-linter cannot follow that
mapping, so they are given a tree of links with the installed shape.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MAPPED = ("assets", "data_contracts", "pipelines", "sql")


def link_package(tree: Path) -> None:
    sources = {ROOT / "src" / "calce": tree / "calce"} | {ROOT / name: tree / "calce" / name for name in MAPPED}
    for source, target in sources.items():
        for path in source.rglob("*.py"):
            link = target / path.relative_to(source)
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to(path)


def main() -> int:
    scripts, config = Path(sys.executable).parent, str(ROOT / "pyproject.toml")
    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder)
        link_package(tree)
        commands = [
            (ROOT, ["ruff", "check", "."]),
            (ROOT, ["ruff", "format", "--check", "--quiet", "."]),
            (tree, ["mypy", "--config-file", config, "--cache-dir", str(ROOT / ".mypy_cache"), "calce"]),
            (tree, ["lint-imports", config, "--no-cache", "--no-logo"]),
            (tree, ["python", str(ROOT / "tools" / "circles.py")]),
        ]
        environment = os.environ | {"PYTHONPATH": folder}
        codes = [
            subprocess.run([scripts / name, *rest], cwd=where, env=environment).returncode
            for where, (name, *rest) in commands
        ]
    return int(any(codes))


if __name__ == "__main__":
    sys.exit(main())
