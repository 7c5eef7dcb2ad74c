"""Each policy's reserves and the book's run-off."""
