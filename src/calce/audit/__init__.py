"""Where a figure comes from, what changed, and who vouches for it. Built from published versions only."""
