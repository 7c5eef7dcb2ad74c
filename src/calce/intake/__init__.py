"""A grid of text to typed, validated DuckDB tables, by their contracts."""
