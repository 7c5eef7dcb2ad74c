"""Synthetic insurers."""
