"""The capacities in which a version is signed."""

from enum import StrEnum


class Role(StrEnum):
    """In what capacity a version is signed."""

    preparer = "preparer"
    reviewer = "reviewer"
