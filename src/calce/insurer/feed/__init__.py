"""An insurer's feed: its settings and tables, and the records that the calculations take from them."""
