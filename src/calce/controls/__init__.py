"""Reasonableness controls: what one is, the user's say in them, and how far chance may move a measure."""
