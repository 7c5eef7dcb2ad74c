"""The reasonableness controls of an employer's close."""
