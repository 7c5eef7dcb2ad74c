"""What a plan file says: benefits, formulas and the names that they may use."""
