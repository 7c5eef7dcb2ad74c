"""The list of packages, found on disk so that none can be forgotten. All else is in pyproject.toml."""

from setuptools import find_packages, setup

# Top-level folders that install as subpackages of calce, since their names would collide with other packages'.
MAPPED = ("assets", "data_contracts", "pipelines", "sql")

setup(
    packages=[
        *find_packages("src"),
        *(f"calce.{folder}" for folder in MAPPED),
        *(f"calce.{folder}.{package}" for folder in MAPPED for package in find_packages(folder)),
    ],
    package_dir={"calce": "src/calce"} | {f"calce.{folder}": folder for folder in MAPPED},
)
