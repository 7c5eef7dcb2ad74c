"""Filling a feed from a database."""
