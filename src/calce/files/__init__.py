"""Bytes to a grid of text, or to a YAML document: formats, encodings and limits."""
