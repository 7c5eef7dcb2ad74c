"""Where the `calce` command starts, so that its process is set up before any library loads."""

import os

from calce.core.memory import collect_late


def start() -> None:
    collect_late(importing=True)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it would read every installed package's metadata
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")  # its idle threads would spin on the helper's core
    from calce.pipelines.cli.main import main

    main()


if __name__ == "__main__":
    start()
