"""Studies of published closes."""
