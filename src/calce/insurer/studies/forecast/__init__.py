"""The solvency forecast: a published close, carried forward a year at a time in pesos of its date."""
