"""The capacities in which a version is signed."""

from enum import StrEnum


class Role(StrEnum):
    """In what capacity a version is signed."""

    preparer = "preparer"
    reviewer = "reviewer"
    actuary = "actuary"
    auditor = "auditor"

    def excludes(self, other: str | None) -> bool:
        """Whether one person may not sign a version in both. The actuary may also prepare or review."""
        both = {self, other}
        return len(both) == 2 and (Role.auditor in both or Role.actuary not in both)
