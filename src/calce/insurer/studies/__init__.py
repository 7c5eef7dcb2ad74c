"""Questions put to a published close."""
