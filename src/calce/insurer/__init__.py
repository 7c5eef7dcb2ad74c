"""A pension insurer, from its feed to its report."""
