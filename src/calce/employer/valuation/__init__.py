"""Plans valued on a census, by projected unit credit and the funding methods."""
