"""A copy of calce in its installed shape, for tests that delete a part of it."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from helpers import ROOT, Result


@dataclass
class Installed:
    package: Path

    @classmethod
    def at(cls, folder):
        """Times are kept, so that the compiled files that come along stay valid."""
        package = shutil.copytree(ROOT / "src" / "calce", folder / "calce")
        for name in ("assets", "data_contracts", "pipelines", "sql"):
            shutil.copytree(ROOT / name, package / name)
        return cls(package)

    def python(self, script, *arguments):
        # An editable install would supply whatever the copy lacks.
        alone = "import sys; sys.meta_path[:] = [each for each in sys.meta_path if 'editable' not in str(each)]\n"
        done = subprocess.run(
            [sys.executable, "-c", alone + script, *map(str, arguments)],
            cwd=self.package.parent,
            env=os.environ | {"PYTHONPATH": str(self.package.parent)},
            capture_output=True,
            text=True,
        )
        return Result(done.returncode, done.stdout, done.stderr)
