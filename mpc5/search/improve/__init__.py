"""Making a cover better."""
