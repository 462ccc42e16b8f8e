"""Making one scenario from another, and telling two apart."""
