"""An insurer's reasonableness controls, as functions of a quarter and its valuations."""
