"""An employer's benefit plans, from its feed to its report."""
