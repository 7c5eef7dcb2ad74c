"""What people read of an employer's versions: reports and explanations."""
