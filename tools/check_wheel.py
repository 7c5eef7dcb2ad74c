"""Build the wheel, install it in a clean environment outside the checkout, and close quarters with it."""

import json
import shutil
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

from lint import MAPPED, ROOT

_UNSHIPPED = {".pyc", ".nbi", ".nbc"}


def run(*command: object, cwd: Path) -> str:
    return subprocess.run(
        [str(part) for part in command], cwd=cwd, check=True, text=True, stdout=subprocess.PIPE
    ).stdout


def build_wheel(scratch: Path) -> Path:
    """From a copy, so that no leftover of an earlier build can fill a gap in the package list."""
    source = scratch / "source"
    for name in ("src", *MAPPED):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__", "*.egg-info"))
    for name in ("pyproject.toml", "setup.py", "README.md"):
        shutil.copy(ROOT / name, source)
    run(sys.executable, "-m", "build", "--wheel", "--outdir", scratch, source, cwd=scratch)
    return next(scratch.glob("*.whl"))


def missing_from(wheel: Path) -> list[str]:
    folders = {"calce": ROOT / "src" / "calce"} | {f"calce/{name}": ROOT / name for name in MAPPED}
    expected = {
        f"{package}/{path.relative_to(folder).as_posix()}"
        for package, folder in folders.items()
        for path in folder.rglob("*")
        if path.is_file() and path.suffix not in _UNSHIPPED
    }
    with zipfile.ZipFile(wheel) as archive:
        return sorted(expected - set(archive.namelist()))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        wheel = build_wheel(scratch)
        if missing := missing_from(wheel):
            sys.exit(f"The wheel lacks {', '.join(missing)}")
        venv.create(scratch / "env", with_pip=True)
        scripts, empty = scratch / "env" / Path(sys.executable).parent.name, scratch / "empty"
        empty.mkdir()
        run(scripts / "pip", "install", "--quiet", "--constraint", ROOT / "constraints.txt", wheel, cwd=empty)
        closes = [json.loads(line) for line in run(scripts / "calce", "demo", "--json", cwd=empty).splitlines()]
        if [close["periodo"] for close in closes] != ["2025Q1", "2025Q2", "2025Q3", "2025Q4"]:
            sys.exit(f"The demo published {closes}")
        run(scripts / "calce", "verify", cwd=empty)
    print("The wheel closed and verified four quarters.")


if __name__ == "__main__":
    main()
