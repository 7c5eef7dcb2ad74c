"""Actual against expected deaths over the history of a book."""
