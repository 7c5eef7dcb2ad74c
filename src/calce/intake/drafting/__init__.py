"""`calce init --from`: a first cierre.yaml for the user's own files."""
