"""Synthetic employers."""
