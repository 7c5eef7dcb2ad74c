"""Actual against assumed exits and pay rises, from one census to the next."""
