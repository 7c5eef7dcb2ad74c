"""What a published close would be after a shock at its closing date."""
