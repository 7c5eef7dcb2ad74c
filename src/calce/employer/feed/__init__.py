"""An employer's feed: its settings, plans and tables, and the records that the calculations take from them."""
