"""The portfolio, its projection, and its mismatch with the liabilities."""
