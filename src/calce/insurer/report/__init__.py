"""What people read of an insurer's versions: reports and explanations."""
