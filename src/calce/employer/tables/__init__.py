"""The calculations' results, as the rows of the published tables."""
