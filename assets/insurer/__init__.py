"""The steps of an insurer's close, and of a stress of it."""
