"""A parallel run: the method of another system, and why each of its reserves differs."""
