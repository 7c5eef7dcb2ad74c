"""What a quarter's close is made of under every rule set."""
